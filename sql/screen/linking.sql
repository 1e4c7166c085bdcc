-- linking: one row per page that may get links. $whole_site.
CREATE OR REPLACE TABLE linking AS
SELECT id, item FROM pages
WHERE head OR $whole_site OR item IN (SELECT source FROM rules WHERE action = 'pin')
