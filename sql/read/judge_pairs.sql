-- export_rows: one row per pair or list entry, with the reason why it is dropped, if it is. A place
-- of 0 is an empty list. Parameters: mark, scored, direction, verbatim, floats, totals, longest.
CREATE OR REPLACE TEMP TABLE export_rows AS
WITH tidy AS MATERIALIZED (
    SELECT
        row_id, part, line, problem, content, number, place::INTEGER AS place,
        if($scored, to_number(number, $mark), place::INTEGER) AS value,
        if($floats, without_point(source), source) AS source,
        if($floats, without_point(target), target) AS target
    FROM (
        SELECT rowid AS row_id, * REPLACE (
            tidy_id(source, $verbatim) AS source, tidy_id(target, $verbatim) AS target
        )
        FROM export_cells
    )
),
-- NA is how R pads a list, and also a plausible id. It is one if a real entry comes after it.
last_na AS (
    SELECT part, line, source, min(place) AS place FROM tidy WHERE target = 'NA' GROUP BY ALL
),
real_ids AS (
    SELECT source AS id FROM tidy WHERE is_padding(source) OR source = 'NA'
    UNION
    SELECT 'NA' FROM tidy JOIN last_na USING (part, line, source)
    WHERE (tidy.place > last_na.place AND target <> 'NA')
        OR (target = 'NA' AND $scored AND isfinite(value))
    UNION
    SELECT target FROM tidy WHERE strlen(target) < 20 AND list_contains($totals, lower(target))
),
judged AS (
    SELECT *, CASE
        WHEN problem IS NOT NULL THEN problem
        WHEN strlen(source) < 20 AND list_contains($totals, lower(trim(source, ':')))
            AND (target IS NULL OR (NOT $scored AND regexp_full_match(target, '[0-9., ]+')))
            AND source NOT IN (FROM real_ids) THEN 'total row'
        WHEN source IS NULL THEN 'no source'
        WHEN is_ruined(source) OR is_ruined(target) THEN 'id ruined by a spreadsheet'
        WHEN greatest(length(source), length(target)) > $longest THEN 'id too long'
        WHEN place = 0 THEN 'empty list'
        WHEN target IS NULL THEN
            if(place IS NULL AND value <> 0 AND abs(value) < 3.4e38, 'no target', 'padding')
        WHEN (is_padding(target) OR target = 'NA') AND target NOT IN (FROM real_ids) THEN 'padding'
        WHEN NOT $scored THEN NULL
        WHEN value IS NULL THEN if(coalesce(trim(number), '') = '', 'no score',
            'score is no number')
        WHEN NOT isfinite(value) THEN 'score is not finite'
        WHEN abs(value) >= 3.4e38 THEN 'padding'
    END AS reason
    FROM tidy
)
SELECT
    row_id, part, line, reason, source, target,
    if(reason IS NULL, to_score(value, $direction), NULL) AS score,
    if(reason IS NULL, NULL, coalesce(content, concat_ws(' | ', source, target, number))) AS content
FROM judged
