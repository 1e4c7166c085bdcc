-- baskets: one row per page in an order. No parameters.
CREATE OR REPLACE TABLE baskets AS
SELECT DISTINCT order_key, id FROM order_lines JOIN ids USING (item)
