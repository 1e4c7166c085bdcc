-- surplus: one row per self pair or repeated pair, with how many of its rows are dropped.
CREATE OR REPLACE TABLE surplus AS
SELECT
    if(source = target, 'self_pair', 'repeat') AS reason,
    source,
    target,
    count(*) - (source <> target)::INTEGER AS rows_dropped
FROM pairs
WHERE target IS NOT NULL
GROUP BY source, target
HAVING rows_dropped > 0
