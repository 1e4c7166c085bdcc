-- catalog: one row per id of the products, spelled as its item is. It is for sale while any of its
-- rows is. No parameters.
CREATE OR REPLACE TABLE catalog AS
SELECT
    coalesce(respelled.item, products.item) AS item,
    arg_min(title, place) AS title,
    arg_min(coalesce(url, '/' || slugs[-1]), place) AS url,
    arg_min(image, place) AS image,
    arg_min(category, place) AS category,
    coalesce(bool_or(listed), true)
        AND coalesce(bool_or(stocked AND coalesce(listed, true)) FILTER (stocked IS NOT NULL), true)
        AS for_sale
FROM products LEFT JOIN respelled ON products.item = written
WHERE products.item IS NOT NULL
GROUP BY 1
