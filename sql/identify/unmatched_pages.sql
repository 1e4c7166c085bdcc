-- export_pages: one row per page that is no item's very id. No parameters.
CREATE OR REPLACE TEMP TABLE export_pages AS
SELECT DISTINCT page FROM export_rows WHERE page IS NOT NULL
