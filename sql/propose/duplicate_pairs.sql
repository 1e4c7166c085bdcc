-- duplicate_pairs: one row per self pair or repeated pair, with how many of its rows are dropped
-- and its best score. The Parquet $files hold the pair_keys.sql that came more than once.
CREATE OR REPLACE TABLE duplicate_pairs AS
WITH found AS (
    FROM numbered_pairs WHERE source = target
    UNION ALL
    FROM numbered_pairs
    SEMI JOIN read_parquet($files, hive_partitioning = false)
        ON key = source::BIGINT * 4294967296 + target
)
SELECT
    if(source = target, 'self_pair', 'repeat') AS reason,
    source,
    target,
    count(*) - (source <> target)::INTEGER AS rows_dropped,
    max(score) AS best_score
FROM found
GROUP BY source, target
