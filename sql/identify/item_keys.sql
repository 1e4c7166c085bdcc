-- export_item_keys: one row per way in which a page can lead to a product.
-- page_keys.sql makes the same keys of pages. Products that are no items are here too, so
-- that their pages go to no other. Parameter: locale.
CREATE OR REPLACE TEMP TABLE export_item_keys AS
WITH urls AS (
    SELECT item, items.item IS NOT NULL AS is_item, url
    FROM catalog LEFT JOIN items USING (item)
    WHERE url IS NOT NULL
    UNION ALL
    SELECT item, true, item FROM items WHERE is_url(item)
),
raw_paths AS MATERIALIZED (
    SELECT item, is_item, without_ending(url_path(url)) AS raw_path, id_query(url) AS query
        FROM urls
),
paths AS MATERIALIZED (
    SELECT
        item, is_item, query, decoded(raw_path) AS path, decoded(last_part(raw_path)) AS slug,
        raw_path <> '' AND (query = '' OR query LIKE 'variant=%') AS by_path
    FROM raw_paths
)
SELECT 'query' AS kind, path || '?' || query AS key, item, is_item FROM paths WHERE query <> ''
UNION ALL
SELECT 'path', path, item, is_item FROM paths WHERE by_path
UNION ALL
SELECT 'loose path', regexp_replace(lower(path), '^' || $locale || '/', ''), item, is_item
FROM paths WHERE by_path
UNION ALL
SELECT 'slug', slug, item, is_item FROM paths WHERE by_path
UNION ALL
SELECT 'id', nfc_normalize(item), item, true FROM items
UNION ALL
SELECT 'loose id', lower(nfc_normalize(item)), item, true FROM items
