-- One row: whether export_cells has an id such as 12.0. Parameter: verbatim.
SELECT count(*) > 0 AS found
FROM (
    SELECT tidy_id(id, $verbatim) AS tidy
    FROM (SELECT unnest([source, target]) AS id FROM export_cells)
    WHERE contains(id, '.0')
)
WHERE is_float_id(tidy)
