-- order_lines: one row per kept row of the orders. No parameters.
CREATE OR REPLACE TABLE order_lines AS SELECT order_key, item FROM export_rows WHERE reason IS NULL
