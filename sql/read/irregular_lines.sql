-- One row: the lines of a part that DuckDB leaves to Python, in order.
-- Parameters: part, first_line, most.
SELECT coalesce(list(line ORDER BY line), []) AS lines
FROM (
    SELECT rowid + shift AS line
    FROM export_scanned
    WHERE part = $part AND NOT regular AND line >= $first_line
    LIMIT $most
)
