-- Adds to numbered_pairs the rows of the Parquet $files.
INSERT INTO numbered_pairs BY NAME FROM read_parquet($files, hive_partitioning = false)
