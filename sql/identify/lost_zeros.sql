-- At most one row: an item with no traffic, whose id without its leading zeros has some.
-- No parameters.
SELECT page, items.item
FROM items
JOIN export_rows ON page = ltrim(items.item, '0') AND reason = 'matches no item'
WHERE items.item LIKE '0%' AND items.item NOT IN (SELECT item FROM traffic)
ORDER BY ALL
LIMIT 1
