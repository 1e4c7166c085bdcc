-- ids: one row per item, with the number of its page. This is where text becomes numbers. They
-- count from 0 in byte order, so they break ties as the text would. No parameters.
CREATE OR REPLACE TABLE ids AS
SELECT (row_number() OVER (ORDER BY item) - 1)::INTEGER AS id, item FROM items
