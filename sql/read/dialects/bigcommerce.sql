-- Applies BigCommerce's rules to export_cells. A variant, image, video or rule belongs to the
-- product above it, and has an id from a series of its own. No parameters.
UPDATE export_cells SET
    kind = if(is_product, 'parent', 'variant'),
    parent = product::VARCHAR,
    problem = CASE
        WHEN product IS NULL THEN 'no product above it'
        WHEN word IN ('image', 'video', 'rule') THEN 'not a product'
        WHEN list_contains(['total', 'totals', 'sum'], word) THEN 'total row'
        WHEN word NOT IN ('product', 'variant', 'sku') THEN 'unknown kind of row'
    END,
    product_id = if(is_product, without_point(product_id), NULL),
    variant_id = if(is_product, NULL, without_point(product_id)),
    -- A variant's name is a list of its options.
    title = if(is_product, title, NULL),
    image = if(is_product, coalesce(image, first_image), image),
    -- Stock is counted for the product, for each variant, or not at all.
    tracker = coalesce(tracking, 'product'),
    quantity = if(tracking IS NULL OR is_product <> regexp_matches(tracking, 'variant|option|sku'),
        quantity, NULL)
FROM (
    SELECT
        place, word, is_product, product,
        any_value(lower(tracker)) FILTER (is_product) OVER (PARTITION BY product) AS tracking,
        arg_min(image, place) OVER (PARTITION BY product) AS first_image
    FROM (
        SELECT
            rowid AS place, tracker, image,
            lower(trim(coalesce(type, ''), ' .' || chr(160))) AS word,
            word = 'product' AS is_product,
            max(if(is_product, rowid, NULL)) OVER (ORDER BY rowid) AS product
        FROM export_cells
        WHERE problem IS NULL
    )
)
WHERE export_cells.rowid = place
