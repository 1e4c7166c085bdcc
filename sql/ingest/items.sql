-- items: one row per id that appears in the similarity export.
CREATE OR REPLACE TABLE items AS
SELECT source AS item FROM pairs
UNION
SELECT target FROM pairs WHERE target IS NOT NULL
