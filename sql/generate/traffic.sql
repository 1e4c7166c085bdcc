-- One row per generated item that had a visit, busiest first. No parameters.
SELECT 'SKU-' || sku AS item, visits
FROM items
WHERE visits > 0
ORDER BY visits DESC, sku
