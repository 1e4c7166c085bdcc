-- Applies a feed's rules to export_cells. Shopify's ids there are shopify_COUNTRY_PRODUCT_VARIANT.
-- No parameters.
UPDATE export_cells SET
    product_id = split_part(id, '_', 3),
    variant_id = split_part(id, '_', 4),
    parent = split_part(id, '_', 3)
WHERE id ILIKE 'shopify%' AND regexp_full_match(id, '(?i)shopify_[a-z]{2}_[0-9]+_[0-9]+')
