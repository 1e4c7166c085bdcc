-- main_origin: one row, with the $origin of the pages' own candidates.
CREATE OR REPLACE TABLE main_origin AS SELECT $origin::VARCHAR AS origin
