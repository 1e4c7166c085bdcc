-- One row: figures of the exported pages in the table named $pages that no setting of the split moves.
-- `busy_pages` is the fewest pages that hold 80% of the visits.
WITH tiers AS (
    SELECT visits, count(*) AS size FROM query_table($pages)
    WHERE exported AND visits > 0 GROUP BY visits
),
ordered AS (
    SELECT
        *,
        sum(size * visits) OVER () AS total,
        sum(size * visits) OVER (ORDER BY visits DESC) - size * visits AS before
    FROM tiers
)
SELECT
    round(max(visits / total), 6) AS busiest_page_share,
    sum(least(size, ceil(round((0.8 * total - before) / visits, 6))))::DOUBLE AS busy_pages,
    (SELECT round(avg(for_sale::INTEGER), 6) FROM query_table($pages) WHERE exported)
        AS for_sale_share
FROM ordered WHERE before < 0.8 * total
