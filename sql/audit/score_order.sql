-- One row: the rank correlation of the last release's scores with tonight's, within each sampled
-- page's candidates of both nights, among its best $depth on each. It is 1 for the same order, 0
-- for a shuffle, and -1 for the reverse. Tied scores share a rank. `candidates` counts those that
-- had an order to lose. `pages` had $fewest of them, and `lost` of those agree by less than $least
-- on their own. The quarter of them that changed the least agree by `steadiest` or more.
WITH ranked AS (
    SELECT
        page,
        -- From -1 to 1, so that a page weighs as much as it has candidates.
        (rank() OVER (page ORDER BY old_score) - rank() OVER (page ORDER BY old_score DESC))
            / count(*) OVER page AS old_rank,
        (rank() OVER (page ORDER BY new_score) - rank() OVER (page ORDER BY new_score DESC))
            / count(*) OVER page AS new_rank
    FROM compared
    WHERE old_place <= $depth AND new_place <= $depth
    WINDOW page AS (PARTITION BY page)
),
whole AS (
    SELECT
        least(count(*) FILTER (old_rank <> 0), count(*) FILTER (new_rank <> 0)) AS candidates,
        sum(old_rank * new_rank) / sqrt(sum(old_rank * old_rank) * sum(new_rank * new_rank))
            AS agreement
    FROM ranked
),
each_page AS (
    SELECT
        page,
        if(bool_or(new_rank <> 0), corr(old_rank, new_rank), 0) AS agreement
    FROM ranked GROUP BY page HAVING count(*) FILTER (old_rank <> 0) >= $fewest
)
FROM whole, (
    SELECT
        count(*) AS pages,
        count(*) FILTER (agreement < $least) AS lost,
        quantile_cont(agreement, 0.75) AS steadiest,
        arg_min(page, (agreement, page)) AS example
    FROM each_page
)
