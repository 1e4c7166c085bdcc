-- export_item_keys: one row per way in which a page can lead to a product, with the step at which it
-- is tried. page_keys.sql makes the same keys of pages. Products that are no items are here too, so
-- that their pages go to no other. Parameter: locale.
CREATE OR REPLACE TEMP TABLE export_item_keys AS
WITH urls AS (
    SELECT item, items.item IS NOT NULL AS is_item, url
    FROM catalog LEFT JOIN items USING (item)
    WHERE url IS NOT NULL
    UNION ALL
    SELECT item, true, item FROM items WHERE is_url(item)
),
paths AS MATERIALIZED (
    SELECT
        item, is_item, decoded(without_ending(url_path(url))) AS path, id_query(url) AS query,
        path <> '' AND (query = '' OR query LIKE 'variant=%') AS by_path, url_end(url) AS last_part
    FROM urls
)
SELECT 'query' AS kind, path || '?' || query AS key, item, is_item FROM paths WHERE query <> ''
UNION ALL
SELECT 'path', path, item, is_item FROM paths WHERE by_path
UNION ALL
SELECT 'loose path', regexp_replace(lower(path), '^' || $locale || '/', ''), item, is_item
FROM paths WHERE by_path
UNION ALL
SELECT 'slug', last_part, item, is_item FROM paths WHERE by_path
UNION ALL
SELECT 'id', nfc_normalize(item), item, true FROM items
UNION ALL
SELECT 'loose id', lower(nfc_normalize(item)), item, true FROM items
