-- One row per term in the Parquet $files that is on several pages, with how many.
SELECT term, count(*)::INTEGER AS pages
FROM read_parquet($files, hive_partitioning = false)
GROUP BY term HAVING count(*) > 1
ORDER BY term
