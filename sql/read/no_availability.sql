-- One row: how many of the catalog's items say nothing of their availability. No parameters.
SELECT count(DISTINCT item) AS items
FROM (SELECT item FROM products WHERE coalesce(listed, stocked) IS NULL AND handle IS NULL)
ANTI JOIN (SELECT item FROM products WHERE coalesce(listed, stocked) IS NOT NULL) USING (item)
