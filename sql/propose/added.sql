-- added_offers: one row per suggested pair that is not among its page's own candidates, scored below
-- all of those. Text is only for pages that lack candidates. $min_inbound, $visits_needed.
CREATE OR REPLACE TABLE added_offers AS
WITH own AS MATERIALIZED (SELECT source, target, score FROM offers WHERE NOT added),
floors AS MATERIALIZED (SELECT source, min(score) AS lowest FROM own GROUP BY source),
wanted AS (
    SELECT source, target, arg_min(score, origin) AS score, min(origin) AS origin
    FROM suggested ANTI JOIN own USING (source, target)
    WHERE origin <> 'text' OR target IN (
        SELECT id FROM listed_by WHERE links < $min_inbound OR visits < $visits_needed::DOUBLE
    )
    GROUP BY source, target
),
-- A page with no candidates of its own goes by the other pages.
bounded AS (
    SELECT
        wanted.*,
        coalesce(lowest, usual, 1) AS ceiling,
        greatest(ceiling, max(score) OVER (PARTITION BY source, origin)) AS highest
    FROM wanted
    LEFT JOIN floors USING (source)
    CROSS JOIN (SELECT quantile_disc(lowest, 0.5) AS usual FROM floors)
)
SELECT
    source,
    target,
    least(
        CASE
            -- These are on the page's own scale, and are lowered only as far as they must be.
            WHEN origin = 'reverse' AND ceiling > 0 THEN least(score, score * (ceiling / highest))
            WHEN origin = 'reverse' THEN score - (highest - ceiling)
            -- The others are from 0 to 1.
            WHEN ceiling > 0 THEN score * ceiling
            ELSE ceiling - (1 - score) * greatest(-ceiling, 1)
        END,
        ceiling - if(ceiling = 0, 1, abs(ceiling)) * 1e-6
    ) AS score,
    origin::VARCHAR AS origin
FROM bounded
