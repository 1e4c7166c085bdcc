-- One row per link that is in only one of links.parquet (made inert) and the CSV file at $path.
WITH written AS (
    FROM read_csv(
        $path, auto_detect = false, header = true, delim = ',', quote = '"', escape = '"',
        hive_partitioning = false,
        columns = {source: 'VARCHAR', target: 'VARCHAR', rank: 'INTEGER', score: 'DOUBLE', role: 'VARCHAR'}
    )
)
SELECT 'links.csv' AS only_in, * FROM (FROM written EXCEPT ALL FROM inert_links)
UNION ALL
SELECT 'links.parquet', * FROM (FROM inert_links EXCEPT ALL FROM written)
