-- One row: the rank correlation of the last release's scores with tonight's, within each sampled
-- page's candidates of both nights, among its best $depth on each. It is 1 for the same order, 0
-- for a shuffle, and -1 for the reverse. Tied scores share a rank. `candidates` counts those that
-- had an order to lose.
WITH ranked AS (
    SELECT
        -- From -1 to 1, so that a page weighs as much as it has candidates.
        (rank() OVER (page ORDER BY old_score) - rank() OVER (page ORDER BY old_score DESC))
            / count(*) OVER page AS old_rank,
        (rank() OVER (page ORDER BY new_score) - rank() OVER (page ORDER BY new_score DESC))
            / count(*) OVER page AS new_rank
    FROM compared
    WHERE old_place <= $depth AND new_place <= $depth
    WINDOW page AS (PARTITION BY page)
)
SELECT
    least(count(*) FILTER (old_rank <> 0), count(*) FILTER (new_rank <> 0)) AS candidates,
    sum(old_rank * new_rank) / sqrt(sum(old_rank * old_rank) * sum(new_rank * new_rank)) AS agreement
FROM ranked
