-- aliases: one row per other `name` that the catalog has for an id. Its `kind` is `id` for an id of
-- another kind, `url` for a further URL, and `slug` for what a URL is taken to end in. No parameters.
CREATE OR REPLACE TABLE aliases AS
SELECT item, 'id' AS kind, name
FROM (
    UNPIVOT (
        SELECT
            item, nullif(id, item) AS id, nullif(sku, item) AS sku, variant_id, barcode, product_id,
            handle, group_id
        FROM entries
    )
    ON id, sku, variant_id, barcode, product_id, handle, group_id INTO NAME role VALUE name
)
WHERE name <> item
UNION
SELECT item, 'url', entries.url
FROM (FROM entries WHERE parent IS NOT NULL OR (SELECT count(*) FROM catalog) < (
    SELECT count(*) FROM entries)) AS entries
JOIN catalog USING (item)
WHERE entries.url <> catalog.url
UNION
SELECT item, 'url', unnest(other_urls) FROM entries WHERE other_urls IS NOT NULL
UNION
SELECT item, 'slug', unnest(slugs) FROM entries WHERE slugs IS NOT NULL
