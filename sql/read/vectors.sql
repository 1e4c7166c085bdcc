-- vectors: one row per kept row of the embeddings in the Parquet $files.
CREATE OR REPLACE TABLE vectors AS
SELECT item, vector
FROM read_parquet($files, hive_partitioning = false) JOIN export_rows USING (number)
WHERE reason IS NULL
