-- pages: one row per page, with its visits, its side of the split and its details. One that is
-- not exported has no candidates to link to, so it is in the tail, and moves no other page.
-- $head_traffic_share; $head_page_share, which wins unless null.
CREATE OR REPLACE TABLE pages AS
WITH visited AS MATERIALIZED (
    SELECT id, visits::DOUBLE AS visits FROM traffic SEMI JOIN (FROM details WHERE exported) USING (id)
),
-- Items with equal visits form a tier. Visits and shares are counted in billionths, because whole
-- numbers add up to the same in any order and doubles do not.
tiers AS (
    SELECT
        visits,
        count(*) AS size,
        if($head_page_share::DOUBLE IS NULL, greatest(round(visits * 1e9), 1), 1)::HUGEINT AS apiece
    FROM visited WHERE visits > 0 GROUP BY visits
),
-- `room` is how many of a tier's items come while what lies before them is below the share.
shared AS MATERIALIZED (
    SELECT
        visits,
        size,
        if($head_page_share::DOUBLE IS NULL, sum(size * apiece) OVER (), all_items)
            * round(coalesce($head_page_share::DOUBLE, $head_traffic_share) * 1e9)::HUGEINT AS goal,
        (sum(size * apiece) OVER (ORDER BY visits DESC) - size * apiece) * 1000000000 AS before,
        (goal - before - 1) // (apiece * 1000000000) + 1 AS room
    FROM tiers, (SELECT count(*) AS all_items FROM details WHERE exported)
),
last_tier AS MATERIALIZED (
    SELECT min(visits) AS cut, arg_min(room, visits) AS room FROM shared WHERE before < goal
),
last_head AS (
    SELECT max(id) AS last_id
    FROM (
        SELECT id FROM visited JOIN last_tier ON visits = cut
        QUALIFY row_number() OVER (ORDER BY id) <= room
    )
)
SELECT
    id,
    details.item,
    coalesce(visits, 0)::DOUBLE AS visits,
    exported AND (visits > cut OR visits = cut AND id <= last_id) IS TRUE AS head,
    for_sale, title, url, image, category, exported, categories, language, websites, adult, zone
FROM details LEFT JOIN traffic USING (id), last_tier, last_head
