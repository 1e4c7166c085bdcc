-- One row: the share of the visits that the last release's head pages had then, have tonight, and
-- would have by chance. Only pages of both nights count. `typical` is the visits of a middling one.
WITH both_nights AS (
    SELECT old.head, old.visits AS old_visits, new.visits AS new_visits
    FROM earlier_pages AS old JOIN pages AS new USING (item)
    WHERE old.visits > 0 OR new.visits > 0
)
SELECT
    count(*) FILTER (head) AS pages,
    median(old_visits) FILTER (head) AS typical,
    sum(old_visits) FILTER (head) / sum(old_visits) AS before,
    sum(new_visits) FILTER (head) / sum(new_visits) AS share,
    avg(head::INTEGER) AS by_chance
FROM both_nights
