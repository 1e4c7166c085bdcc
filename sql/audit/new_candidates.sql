-- One row: of the sampled pages' $best candidates on one night, the share that were among their best
-- $depth on the other, whichever way is lower. `replaced` pages have kept none of several.
WITH lists AS (
    -- A list that is merely longer or shorter than it was has not changed.
    SELECT page, least(count(old_place), count(new_place), $best) AS size
    FROM compared GROUP BY page HAVING size > 0
),
judged AS (
    SELECT
        page,
        size,
        least(
            count(*) FILTER (old_place <= size AND new_place <= $depth),
            count(*) FILTER (new_place <= size AND old_place <= $depth)
        ) AS kept
    FROM compared JOIN lists USING (page) GROUP BY page, size
)
SELECT
    coalesce(sum(size), 0)::BIGINT AS candidates,
    sum(kept) / sum(size) AS share,
    count(*) AS pages,
    count(*) FILTER (kept = 0 AND size >= 3) AS replaced,
    arg_min(page, (kept / size, page)) AS example
FROM judged
