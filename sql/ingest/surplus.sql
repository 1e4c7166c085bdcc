-- surplus: one row per self pair or repeated pair, with how many of its rows are dropped and its
-- best score. Only pairs whose fingerprint is among the `suspects` can be either.
CREATE OR REPLACE TABLE surplus AS
SELECT
    if(source = target, 'self_pair', 'repeat') AS reason,
    source,
    target,
    count(*) - (source <> target)::INTEGER AS rows_dropped,
    max(score) AS best_score
FROM pairs
WHERE target IS NOT NULL AND fingerprint(source, target) IN (FROM suspects)
GROUP BY source, target
HAVING rows_dropped > 0
