-- One row per generated item.
-- $host: the shop's host. $kinds, $styles, $colours, $sizes: lists of words for the titles.
CREATE TABLE catalog AS
WITH named AS (
    SELECT
        sku,
        sold_out,
        $kinds[1 + category % len($kinds)] AS kind,
        category // len($kinds) AS collection,
        $styles[1 + variety % len($styles)] AS style,
        $colours[1 + variety // 100 % len($colours)] AS colour,
        $sizes[1 + variety // 10000 % len($sizes)] AS size
    FROM items
)
SELECT
    'SKU-' || sku AS item,
    concat(style, ' ', kind, ' in ', colour, ', ', size) AS title,
    concat('https://', $host, '/products/', lower(concat_ws('-', style, kind, sku))) AS url,
    concat('https://', $host, '/images/', sku, '.jpg') AS image,
    concat(kind, 's', if(collection > 0, ' ' || (collection + 1), '')) AS category,
    if(sold_out, 'out of stock', 'in stock') AS availability
FROM named
ORDER BY sku
