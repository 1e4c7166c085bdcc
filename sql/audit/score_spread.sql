-- One row: the chance that two of a sampled page's best $depth candidates differ in score, in the
-- last release and tonight.
WITH ties AS (
    SELECT 'old' AS night, page, count(*) AS size
    FROM compared WHERE old_place <= $depth GROUP BY page, old_score
    UNION ALL
    SELECT 'new' AS night, page, count(*) AS size
    FROM compared WHERE new_place <= $depth GROUP BY page, new_score
),
spreads AS (
    SELECT
        night,
        sum(size) AS candidates,
        1 - sum(size * (size - 1)) / (sum(size) * (sum(size) - 1)) AS spread
    FROM ties GROUP BY night, page HAVING candidates > 1
)
SELECT
    least(
        coalesce(sum(candidates) FILTER (night = 'old'), 0),
        coalesce(sum(candidates) FILTER (night = 'new'), 0)
    )::BIGINT AS candidates,
    avg(spread) FILTER (night = 'old') AS before,
    avg(spread) FILTER (night = 'new') AS share
FROM spreads
