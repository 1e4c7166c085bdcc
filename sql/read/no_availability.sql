-- One row: how many of the catalog's items say nothing of their availability. No parameters.
SELECT count(DISTINCT item) AS items
FROM (FROM export_rows WHERE coalesce(listed, stocked) IS NULL AND handle IS NULL)
ANTI JOIN (FROM export_rows WHERE coalesce(listed, stocked) IS NOT NULL) USING (item)
