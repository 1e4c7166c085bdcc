-- Adds the fingerprints in the file at $path to the suspects.
INSERT INTO suspects FROM read_parquet($path, hive_partitioning = false)
