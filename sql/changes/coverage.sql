-- coverage_changes: one row per page that `gained` or `lost` coverage.
CREATE OR REPLACE TABLE coverage_changes AS
SELECT if(new.covered, 'gained', 'lost') AS change, item
FROM (SELECT item, covered FROM release_pages WHERE covered) AS new
FULL JOIN (SELECT item, covered FROM previous_pages WHERE covered) AS old USING (item)
WHERE new.covered IS DISTINCT FROM old.covered
ORDER BY ALL
