-- unerased: one row per page that has links in one of the link tables $files, and that this release
-- neither gives links nor empties.
CREATE OR REPLACE TEMP TABLE unerased AS
SELECT source AS item FROM read_parquet($files, hive_partitioning = false)
EXCEPT SELECT source FROM links
EXCEPT SELECT item FROM emptied
