-- ranked: one row per link, by page id. Spare slots of a head page take its best remaining tail
-- candidates, then its best head candidates. A tail page takes its best of either. $stability.
CREATE OR REPLACE TABLE ranked AS
WITH spare AS (
    SELECT id AS source, free_slots - coalesce(used, 0) AS slots
    FROM sources LEFT JOIN (SELECT source AS id, count(*) AS used FROM discovery GROUP BY ALL)
    USING (id)
    WHERE slots > 0
),
filled AS (
    SELECT source, target, score
    FROM candidates
    JOIN spare USING (source)
    ANTI JOIN fixed USING (source, target)
    ANTI JOIN discovery USING (source, target)
    LEFT JOIN earlier USING (source, target)
    WHERE excluded IS NULL
    QUALIFY row_number() OVER (
        PARTITION BY source
        ORDER BY
            to_tail DESC,
            weight(score, earlier.source IS NOT NULL, $stability::DOUBLE) DESC,
            target
    ) <= slots
),
chosen AS (
    SELECT source, target, score, role FROM fixed
    UNION ALL
    -- A link that is no edge stays, without a score, for the audits to find.
    SELECT source, target, score, 'discovery' FROM discovery LEFT JOIN edges USING (source, target)
    UNION ALL
    SELECT source, target, score, 'fill' FROM filled
)
SELECT
    *,
    row_number() OVER (
        PARTITION BY source ORDER BY role <> 'pinned', score DESC NULLS LAST, target
    )::INTEGER AS rank
FROM chosen
