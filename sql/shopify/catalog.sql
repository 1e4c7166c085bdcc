-- One row per product in the bulk result at $path: its JSON as a storefront's products.json has it,
-- in a fixed order, so that an unchanged shop gives the same bytes. No variant is available where
-- Shopify would not recommend the product.
WITH lines AS (
    SELECT *, regexp_extract(id, '\d+$')::UBIGINT AS number
    FROM read_json($path, format = 'newline_delimited', hive_partitioning = false, columns = {
        id: 'VARCHAR', __parentId: 'VARCHAR', handle: 'VARCHAR', title: 'VARCHAR',
        description: 'VARCHAR', productType: 'VARCHAR', vendor: 'VARCHAR', tags: 'VARCHAR[]',
        status: 'VARCHAR', isGiftCard: 'BOOLEAN', onlineStoreUrl: 'VARCHAR', publishedAt: 'VARCHAR',
        category: 'STRUCT(fullName VARCHAR)',
        featuredMedia: 'STRUCT(preview STRUCT(image STRUCT(url VARCHAR)))',
        sku: 'VARCHAR', price: 'VARCHAR', availableForSale: 'BOOLEAN'
    })
),
products AS (
    SELECT
        *,
        -- A shop behind a password may give no product a URL.
        status = 'ACTIVE' AND NOT isGiftCard AND CASE
            WHEN (SELECT count(onlineStoreUrl) FROM lines) > 0 THEN onlineStoreUrl IS NOT NULL
            ELSE publishedAt IS NOT NULL
        END AS shown
    FROM lines
    WHERE __parentId IS NULL
),
variants AS (
    SELECT
        products.id,
        list({
            id: variant.number,
            sku: variant.sku,
            price: variant.price,
            available: shown AND variant.availableForSale AND variant.price::DOUBLE > 0
        } ORDER BY variant.number) AS variants
    FROM lines AS variant JOIN products ON variant.__parentId = products.id
    GROUP BY products.id
)
SELECT to_json({
    id: number,
    title: title,
    handle: handle,
    body_html: replace(replace(description, '&', '&amp;'), '<', '&lt;'),
    vendor: vendor,
    product_type: coalesce(nullif(productType, ''), category.fullName, ''),
    tags: tags,
    online_store_url: onlineStoreUrl,
    images: list_filter([{src: featuredMedia.preview.image.url}], lambda image: image.src IS NOT NULL),
    variants: coalesce(variants, [{id: NULL, sku: NULL, price: NULL, available: false}])
})::VARCHAR
FROM products LEFT JOIN variants USING (id)
ORDER BY number
