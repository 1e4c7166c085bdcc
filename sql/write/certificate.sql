-- Writes certificate.parquet to $path: one row per head page.
COPY (SELECT item, price FROM prices JOIN pages USING (id) ORDER BY item) TO $path (FORMAT parquet)
