-- Writes emptied.parquet to $path: one row per page that was in it, or is `unerased`.
COPY (
    SELECT item, releases FROM emptied UNION ALL SELECT item, 1 FROM unerased ORDER BY item
) TO $path (FORMAT parquet)
