-- items: one row per id in the regular rows of export_scanned. No parameters.
CREATE OR REPLACE TABLE items AS
SELECT source AS item FROM export_scanned WHERE regular
UNION
SELECT unnest(targets) FROM export_scanned WHERE regular
