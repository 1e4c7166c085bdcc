-- export_pages: one row per given page that is no page's very id. Parameter: pages.
CREATE OR REPLACE TEMP TABLE export_pages AS
SELECT DISTINCT tidy_id(given, false) AS page
FROM unnest($pages::VARCHAR[]) AS pages (given)
ANTI JOIN ids ON item = given
