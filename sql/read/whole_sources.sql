-- One row: whether all sources are whole numbers, such as 12 or 12.0. Parameters: verbatim, totals.
WITH sources AS (
    SELECT DISTINCT tidy_id(source, $verbatim) AS id
    FROM (
        SELECT source FROM export_cells WHERE problem IS NULL
        UNION
        SELECT source FROM export_scanned WHERE regular
    )
)
SELECT count(*) = 0 AS found
FROM sources
WHERE NOT (regexp_full_match(id, '[0-9]+(\.0)?') OR is_ruined(id) OR is_padding(id)
    OR list_contains($totals, lower(trim(id, ':'))))
