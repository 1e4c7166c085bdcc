-- One row per link whose rank is not its place in 1..n: pins first, then by score, then by target.
SELECT
    source,
    target,
    rank,
    row_number() OVER (
        PARTITION BY source ORDER BY role <> 'pinned', score DESC NULLS LAST, target
    ) AS expected
FROM linked
QUALIFY rank IS DISTINCT FROM expected
