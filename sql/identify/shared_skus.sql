-- Takes the item from each row of `products` whose SKU or barcode is another product's, and returns
-- one row for each. Shops let a copied product keep those, and they would chain the two into one page.
-- The first product that is listed keeps it. No parameters.
UPDATE products SET item = NULL
FROM (
    SELECT
        place AS own_place,
        first(parent) OVER claimants AS owner,
        first(title) OVER claimants AS owner_title
    FROM products
    WHERE hash(item) IN (
        SELECT hash(item) AS key FROM products
        WHERE item IN (sku, barcode) AND coalesce(handle, product_id) IS NOT NULL
        GROUP BY key HAVING min(parent) <> max(parent)
    )
    WINDOW claimants AS (PARTITION BY item, language ORDER BY listed IS FALSE, place)
)
WHERE place = own_place AND parent <> owner AND title <> owner_title
RETURNING coalesce(sku, barcode) AS sku, coalesce(handle, product_id) AS product
