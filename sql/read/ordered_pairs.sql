-- As pairs.sql, with scores from the order of each source's rows.
-- One line of JSON may hold many rows. No parameters.
SELECT
    source,
    if(reason IS NULL, target, NULL),
    to_score(row_number() OVER (PARTITION BY source ORDER BY part, line, row_id), 'order')
FROM export_rows
WHERE reason IS NULL OR reason = 'padding'
