-- linking: one row per page that may get links. $whole_site.
CREATE OR REPLACE TABLE linking AS
SELECT id FROM pages
WHERE head OR $whole_site OR id IN (SELECT source_id FROM numbered_rules WHERE action = 'pin')
