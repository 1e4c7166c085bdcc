-- One row: how many items the ids in export_ids match. No parameters.
SELECT count(*) AS matched, (SELECT count(*) FROM items) AS items
FROM items SEMI JOIN export_ids USING (item)
