-- page_texts: one row per page for which more text than a title was read. No parameters.
CREATE OR REPLACE TABLE page_texts AS
SELECT
    any_value(ids.id) AS id,
    arg_min(description, (is_variant, products.item, hash(description))) AS description,
    arg_min(brand, (is_variant, products.item, hash(brand))) AS brand,
    arg_min(tags, (is_variant, products.item, hash(tags))) AS tags
FROM products JOIN ids USING (item)
WHERE coalesce(description, brand, tags) IS NOT NULL
-- Grouping by the bare id would set up a state for every page, even where no text was read.
GROUP BY ids.id::VARCHAR
