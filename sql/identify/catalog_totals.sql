-- One row: how the catalog matches the items, with examples for messages. No parameters.
SELECT
    count(*) AS items,
    count(catalog.item) AS matched,
    min(items.item) FILTER (catalog.item IS NULL) AS missing,
    (SELECT count(*) FROM catalog) AS products,
    (SELECT left(min(item), 120) FROM catalog) AS product
FROM items LEFT JOIN catalog ON catalog.item = items.item
