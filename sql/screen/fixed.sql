-- fixed: one row per link that is settled before choosing: pins, then as many of a page's best
-- $keep_top as its $links_per_page slots still hold. $whole_site.
CREATE OR REPLACE TABLE fixed AS
WITH pins AS (
    SELECT DISTINCT source_id AS source, target_id AS target
    FROM rulings WHERE action = 'pin' AND status = 'applied'
),
wanted AS (
    SELECT source, target, score, worth, origin, 'pinned' AS role, 0 AS place
    FROM pins LEFT JOIN candidates USING (source, target)
    UNION ALL
    SELECT source, target, score, worth, origin, 'kept_top', place
    FROM candidates ANTI JOIN pins USING (source, target)
    WHERE place <= $keep_top AND NOT added
        AND source IN (SELECT id FROM pages WHERE head OR $whole_site)
)
SELECT source, target, score, worth, origin, role
FROM wanted
QUALIFY row_number() OVER (PARTITION BY source ORDER BY place) <= $links_per_page
