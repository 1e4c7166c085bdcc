-- Writes to $path one row per vector of a page.
COPY (SELECT id, vector FROM vectors JOIN ids USING (item))
TO $path (FORMAT parquet, COMPRESSION uncompressed, ROW_GROUP_SIZE 4096)
