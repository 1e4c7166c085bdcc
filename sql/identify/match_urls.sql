-- Adds to export_matches one row per page that leads to an item at the first step at which it leads
-- anywhere. The item is NULL if it leads to several there. No parameters.
INSERT INTO export_matches
WITH steps AS (
    SELECT page, step, min(item) FILTER (is_item) AS least, max(item) FILTER (is_item) AS most
    FROM export_page_keys
    -- A key that many items share is reduced to two of them first, which is enough to see that.
    JOIN (
        SELECT kind, key, is_item, unnest(list_distinct([min(item), max(item)])) AS item
        FROM export_item_keys SEMI JOIN export_page_keys USING (kind, key)
        GROUP BY kind, key, is_item
    ) USING (kind, key)
    GROUP BY page, step
)
SELECT page, if(least = most, least, NULL)
FROM steps
SEMI JOIN (SELECT page, min(step) AS step FROM steps GROUP BY page) USING (page, step)
WHERE least IS NOT NULL
