-- export_rows: one row per line of the rules, with what is wrong with it, if anything.
-- Parameters: spellings, actions (the word that each spelling is), verbatim.
CREATE OR REPLACE TEMP TABLE export_rows AS
WITH tidy AS (
    SELECT
        part, line, problem,
        coalesce(content, concat(action, ' | ', source, ' | ', target)) AS content,
        if(action LIKE '#%', '#',
            ($actions::VARCHAR[])[list_position($spellings::VARCHAR[], action)]) AS action,
        tidy_id(source, $verbatim) AS source,
        tidy_id(target, $verbatim) AS target
    FROM export_cells
)
SELECT *, CASE
    WHEN problem IS NOT NULL THEN problem
    WHEN action = '#' THEN 'comment'
    WHEN coalesce(action, '') NOT IN ('pin', 'block') THEN 'unknown action'
    WHEN is_ruined(source) OR is_ruined(target) THEN 'id ruined by a spreadsheet'
    WHEN action = 'pin' AND (source IS NULL OR target IS NULL)
        THEN 'a pin needs a source and a target'
    WHEN source IS NULL AND target IS NULL THEN 'a block needs a source or a target'
END AS reason
FROM tidy
