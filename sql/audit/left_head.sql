-- One row: of the last release's head pages, how many there were, how many are head no more, and
-- how many tonight's exports do not name at all. No parameters.
SELECT
    count(*) AS before,
    count(*) FILTER (head IS NOT TRUE) AS gone,
    count(*) FILTER (id IS NULL) AS unknown,
    min(item) FILTER (id IS NULL) AS example
FROM earlier_head
