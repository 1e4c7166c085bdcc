-- coverage_changes: one row per page that `gained` or `lost` coverage. A page that has another name
-- now is still the same.
CREATE OR REPLACE TABLE coverage_changes AS
WITH shared AS (
    SELECT old.page AS item, min(new.page) AS name
    FROM (FROM previous_ids WHERE merged_by IS NOT NULL) AS old JOIN release_ids AS new USING (item)
    GROUP BY old.page
),
renamed AS (
    SELECT item, page AS name FROM release_ids WHERE merged_by IS NOT NULL
    UNION ALL
    FROM shared ANTI JOIN release_ids USING (item)
),
old AS (
    SELECT DISTINCT coalesce(name, item) AS item, covered
    FROM previous_pages LEFT JOIN renamed USING (item) WHERE covered
)
SELECT if(new.covered, 'gained', 'lost') AS change, item
FROM (SELECT item, covered FROM release_pages WHERE covered) AS new FULL JOIN old USING (item)
WHERE new.covered IS DISTINCT FROM old.covered
ORDER BY ALL
