-- page_texts: one row per page for which more text than a title was read. No parameters.
CREATE OR REPLACE TABLE page_texts AS
SELECT
    ids.id,
    arg_min(description, (is_variant, products.item, hash(description))) AS description,
    arg_min(brand, (is_variant, products.item, hash(brand))) AS brand,
    arg_min(tags, (is_variant, products.item, hash(tags))) AS tags
FROM products JOIN ids USING (item)
WHERE coalesce(description, brand, tags) IS NOT NULL
GROUP BY ids.id
