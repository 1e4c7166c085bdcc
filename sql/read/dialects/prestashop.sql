-- Applies PrestaShop's rules to export_cells. A product's URL ends in its id and its rewritten name,
-- and then perhaps its EAN. No parameters.
UPDATE export_cells SET more_slugs = concat_ws(' ',
    trim(product_id) || '-' || trim(slug),
    trim(product_id) || '-' || trim(slug) || '-' || nullif(trim(barcode), ''))
