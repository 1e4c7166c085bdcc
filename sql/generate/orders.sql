-- One row per generated line of an order. No parameters.
SELECT 1001 + number AS "order", DATE '2026-01-01' + day::INTEGER AS date, 'SKU-' || sku AS item
FROM lines
