-- pages: one row per item. Ids count from 0 in byte order, so they break ties as the text would.
-- $head_traffic_share; $head_page_share, which wins unless null; $uncatalogued_for_sale.
CREATE OR REPLACE TABLE pages AS
WITH visited AS MATERIALIZED (
    SELECT
        (row_number() OVER (ORDER BY item) - 1)::INTEGER AS id,
        item,
        coalesce(visits, 0)::DOUBLE AS visits
    FROM items LEFT JOIN traffic USING (item)
),
-- Counted in billionths: whole numbers add up to the same in any order, which doubles do not.
exact AS MATERIALIZED (
    SELECT id, visits, (visits::DECIMAL(28, 9) * 1000000000)::HUGEINT AS parts
    FROM visited WHERE visits > 0
),
running AS (
    SELECT
        id,
        row_number() OVER by_visits - 1 AS pages_before,
        sum(parts) OVER by_visits - parts AS parts_before
    FROM exact
    WINDOW by_visits AS (ORDER BY visits DESC, id ROWS UNBOUNDED PRECEDING)
),
head AS (
    SELECT id FROM running
    WHERE coalesce(
        pages_before / (SELECT count(*) FROM items) < $head_page_share::DOUBLE,
        parts_before * 1000000000
        < (SELECT sum(parts) FROM exact) * round($head_traffic_share * 1e9)::HUGEINT
    )
)
SELECT
    visited.id,
    item,
    visits,
    head.id IS NOT NULL AS head,
    coalesce(for_sale, $uncatalogued_for_sale) AS for_sale,
    title,
    url,
    image,
    category
FROM visited
LEFT JOIN head USING (id)
LEFT JOIN catalog USING (item)
