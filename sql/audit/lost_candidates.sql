-- One row: how many sampled pages had candidates in the last release, and how many have none now.
SELECT count(*) AS pages, count(*) FILTER (lost) AS lost, min(page) FILTER (lost) AS example
FROM (
    SELECT page, count(new_place) = 0 AS lost FROM compared GROUP BY page HAVING count(old_place) > 0
)
