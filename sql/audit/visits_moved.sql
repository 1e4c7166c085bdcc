-- One row: the share of the visits that the last release's head pages had then, have tonight, and
-- would have by chance. Only pages of both nights count. `typical` is the visits of a middling one.
WITH both_nights AS (
    SELECT bool_or(old_head) AS head, sum(old_visits) AS old_visits, max(visits) AS new_visits
    FROM successors
    WHERE id IS NOT NULL
    GROUP BY id
    -- While variants were pages of their own, the visits of their one URL went to none of them.
    HAVING max(old_visits) > 0 OR (new_visits > 0 AND count(*) = 1)
)
SELECT
    count(*) FILTER (head) AS pages,
    median(old_visits) FILTER (head) AS typical,
    sum(old_visits) FILTER (head) / sum(old_visits) AS before,
    sum(new_visits) FILTER (head) / sum(new_visits) AS share,
    avg(head::INTEGER) AS by_chance
FROM both_nights
