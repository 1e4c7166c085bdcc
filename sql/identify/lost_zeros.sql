-- At most one row: an id with no traffic, which has some without its leading zeros. No parameters.
SELECT page, item
FROM ids
JOIN export_rows ON page = ltrim(item, '0') AND reason = 'matches no item'
WHERE item LIKE '0%' AND ids.id NOT IN (SELECT id FROM traffic)
ORDER BY ALL
LIMIT 1
