-- pages: one row per page, with its visits, its side of the split and its catalog entry.
-- $head_traffic_share; $head_page_share, which wins unless null; $uncatalogued_for_sale.
CREATE OR REPLACE TABLE pages AS
WITH visited AS MATERIALIZED (
    SELECT id, item, coalesce(visits, 0)::DOUBLE AS visits FROM ids LEFT JOIN traffic USING (item)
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
    FROM tiers, (SELECT count(*) AS all_items FROM ids)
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
    item,
    visits,
    (visits > cut OR visits = cut AND id <= last_id) IS TRUE AS head,
    coalesce(for_sale, $uncatalogued_for_sale) AS for_sale,
    title,
    url,
    image,
    category
FROM visited LEFT JOIN catalog USING (item), last_tier, last_head
