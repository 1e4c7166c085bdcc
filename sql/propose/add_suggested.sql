-- Adds to suggested the rows of the Parquet $files, with their $origin.
INSERT INTO suggested
SELECT source, target, score, $origin FROM read_parquet($files, hive_partitioning = false)
