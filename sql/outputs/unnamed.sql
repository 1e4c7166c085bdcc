-- At most one row: a link's target that the shop has no name for, with the count of all such.
SELECT item, count(*) OVER () AS count
FROM output_names
WHERE target IS NULL AND item IN (SELECT target FROM links)
ORDER BY item
LIMIT 1
