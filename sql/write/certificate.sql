-- Writes certificate.parquet to $path: one row per head page.
COPY (SELECT item, price FROM prices ORDER BY item) TO $path (FORMAT parquet)
