-- One row: how many items the catalog's ids of one kind match. No parameters.
SELECT count(*) AS matched, (SELECT count(*) FROM items) AS items
FROM items SEMI JOIN (SELECT item FROM export_fields WHERE problem IS NULL) USING (item)
