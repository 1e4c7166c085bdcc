-- One row per page in an order, by order. No parameters.
SELECT order_key, id FROM baskets ORDER BY order_key, id
