-- rulings: one row per rule, with page ids and whether it is `applied`, or why not.
CREATE OR REPLACE TABLE rulings AS
SELECT
    numbered_rules.*,
    CASE
        WHEN source IS NOT NULL AND source_id IS NULL THEN 'unknown_source'
        WHEN target IS NOT NULL AND target_id IS NULL THEN 'unknown_target'
        WHEN action = 'pin' AND source_id = target_id THEN 'same_page'
        WHEN action = 'pin' AND NOT for_sale THEN 'not_for_sale'
        ELSE 'applied'
    END AS status
FROM numbered_rules LEFT JOIN pages ON target_id = id
