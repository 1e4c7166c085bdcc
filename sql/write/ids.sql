-- Writes ids.parquet to $path: one row per id of a page.
COPY (
    SELECT
        ids.item, pages.item AS page, id, ids.for_sale, merged_by, catalog.url, sku, product_sku, post_id
    FROM ids JOIN pages USING (id) LEFT JOIN catalog ON ids.item = catalog.item
    ORDER BY id, ids.item
) TO $path (FORMAT parquet, DICTIONARY_SIZE_LIMIT 1000)
