-- One row per link whose rank is not its place in 1..n: pins first, then by score, then by target.
SELECT s.item AS source, t.item AS target, rank, expected
FROM (
    SELECT
        source,
        target,
        rank,
        row_number() OVER (
            PARTITION BY source ORDER BY role <> 'pinned', score DESC NULLS LAST, target
        ) AS expected
    FROM linked
    QUALIFY rank IS DISTINCT FROM expected
)
JOIN pages AS s ON source = s.id
JOIN pages AS t ON target = t.id
