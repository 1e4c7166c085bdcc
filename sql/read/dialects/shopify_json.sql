-- Applies Shopify's rules to export_cells. Each product and variant answers to its number and to
-- its global id, whichever the file has. No parameters.
UPDATE export_cells SET
    kind = if(tracker IS NULL AND handle IS NOT NULL, 'parent', 'variant'),
    parent = coalesce(split_part(product_id, '/', -1), handle),
    product_id = split_part(product_id, '/', -1),
    group_id = 'gid://shopify/Product/' || split_part(product_id, '/', -1),
    variant_id = split_part(variant_id, '/', -1),
    id = 'gid://shopify/ProductVariant/' || split_part(variant_id, '/', -1),
    url = coalesce(url, '/products/' || handle),
    -- A total over the variants says less than they do.
    quantity = if(tracker IS NULL, NULL, quantity)
WHERE problem IS NULL
