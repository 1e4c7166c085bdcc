-- items: one row per id in the pairs. No parameters.
CREATE OR REPLACE TABLE items AS
SELECT source AS item FROM pairs UNION SELECT target FROM pairs WHERE target IS NOT NULL
