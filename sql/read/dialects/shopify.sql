-- Applies Shopify's rules to export_cells. The rows of a handle are a product's variants, and only
-- the first has its details and status. A row with nothing but an image is no variant.
-- No parameters.
UPDATE export_cells SET
    parent = trim(handle),
    -- The apostrophe that keeps a spreadsheet from taking it for a number or a date.
    sku = if(prefix(sku, ''''), sku[2:], sku),
    url = coalesce(nullif(trim(url), ''), '/products/' || tidy_id(handle, false)),
    kind = if(export_cells.rowid = first, 'first', 'variant'),
    problem = if(
        export_cells.rowid <> first AND trim(image) <> '' AND trim(concat(
            title, sku, barcode, option, tracker, policy, quantity, listed1, listed2)) = '',
        'not a product', NULL)
FROM (
    SELECT
        trim(handle) AS product,
        arg_min(rowid, (trim(concat(listed1, listed2)) = '', trim(concat(title)) = '', rowid))
            AS first
    FROM export_cells
    WHERE trim(handle) <> ''
    GROUP BY product
)
WHERE trim(handle) = product
