-- ranked: one row per link, by page id. Spare slots of a head page take its best remaining tail
-- candidates, then its best head candidates. A tail page takes its best of either.
-- $links_per_page, $stability.
CREATE OR REPLACE TABLE ranked AS
WITH used AS (SELECT source AS id, count(*) AS used FROM discovery GROUP BY ALL),
spare AS (
    SELECT id AS source, free_slots - coalesce(used, 0) AS slots, best[$links_per_page] AS cutoff
    FROM sources LEFT JOIN used USING (id) LEFT JOIN ideal ON id = ideal.source
    WHERE slots > 0
),
-- A candidate below its page's c best in the tail gets a slot only as an earlier link.
contenders AS (
    SELECT source, target, score, to_tail, slots, earlier.source IS NOT NULL AS kept
    FROM candidates JOIN spare USING (source) LEFT JOIN earlier USING (source, target)
    WHERE excluded IS NULL AND (cutoff IS NULL OR to_tail AND (score >= cutoff OR kept))
),
filled AS (
    SELECT source, target, score
    FROM contenders ANTI JOIN fixed USING (source, target) ANTI JOIN discovery USING (source, target)
    QUALIFY row_number() OVER (
        PARTITION BY source
        ORDER BY
            to_tail DESC,
            weight(score, kept, $stability::DOUBLE) + if(kept, getvariable('bonus'), 0) DESC,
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
