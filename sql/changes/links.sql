-- changes: one row per link that is `added`, `removed`, or `moved` to another rank.
CREATE OR REPLACE TABLE changes AS
SELECT
    CASE
        WHEN old.rank IS NULL THEN 'added' WHEN new.rank IS NULL THEN 'removed' ELSE 'moved'
    END AS change,
    source,
    target,
    new.rank AS rank,
    old.rank AS previous_rank
FROM release_links AS new FULL JOIN previous_links AS old USING (source, target)
WHERE new.rank IS DISTINCT FROM old.rank
ORDER BY source, rank NULLS FIRST, target
