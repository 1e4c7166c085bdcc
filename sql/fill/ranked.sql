-- ranked: one row per link, by page id. Slots that are still free take a page's best remaining
-- candidates. Where $spare_slots is 'tail', a head page takes those in the tail first. An earlier
-- link counts $bonus more, as a share of its score, and wins a tie. Added candidates come last,
-- whatever these say. $links_per_page.
CREATE OR REPLACE TABLE ranked AS
WITH used AS (SELECT source AS id, count(*) AS used FROM chosen GROUP BY ALL),
spare AS (
    SELECT id AS source, free_slots - coalesce(used, 0) AS slots, best[$links_per_page] AS cutoff
    FROM sources LEFT JOIN used USING (id) LEFT JOIN ideal ON id = ideal.source
    WHERE slots > 0
),
-- A candidate below its page's c best gets a slot only as an earlier link.
contenders AS (
    SELECT
        source,
        target,
        score,
        origin,
        added,
        slots,
        to_tail AND $spare_slots = 'tail' AS first,
        earlier.source IS NOT NULL AND $bonus::DOUBLE > 0 AS kept
    FROM candidates JOIN spare USING (source) LEFT JOIN earlier USING (source, target)
    WHERE excluded IS NULL
        AND (kept OR place <= $links_per_page OR first AND (score < cutoff) IS NOT TRUE)
),
filled AS (
    SELECT source, target, score, origin
    FROM contenders ANTI JOIN fixed USING (source, target) ANTI JOIN chosen USING (source, target)
    QUALIFY row_number() OVER (
        PARTITION BY source
        ORDER BY
            added, first DESC, score + if(kept, $bonus::DOUBLE * abs(score), 0) DESC, kept DESC, target
    ) <= slots
),
shown AS (
    SELECT source, target, score, role, origin FROM fixed
    UNION ALL
    -- A link that is no candidate stays, without a score, for the audits to find.
    SELECT source, target, score, role, origin
    FROM chosen LEFT JOIN candidates USING (source, target)
    UNION ALL
    SELECT source, target, score, 'fill', origin FROM filled
)
SELECT
    *,
    row_number() OVER (
        PARTITION BY source ORDER BY role <> 'pinned', score DESC NULLS LAST, target
    )::INTEGER AS rank
FROM shown
