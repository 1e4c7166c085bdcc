-- catalog: one row per item, which is for sale while any of its rows is. Shopify gives a product's
-- details and status on its first row only, so its other rows take them from there. No parameters.
INSERT INTO catalog
WITH products AS (
    SELECT
        handle, arg_min(title, place) AS title, arg_min(image, place) AS image,
        arg_min(category, place) AS category, bool_or(listed) AS listed
    FROM export_rows
    WHERE handle IS NOT NULL
    GROUP BY handle
),
filled AS (
    SELECT
        item, place, url, stocked,
        coalesce(own.title, products.title) AS title,
        coalesce(own.image, products.image) AS image,
        coalesce(own.category, products.category) AS category,
        coalesce(own.listed, products.listed) AS listed
    FROM export_rows AS own LEFT JOIN products USING (handle)
    WHERE reason IS NULL
)
SELECT
    item, arg_min(title, place), arg_min(url, place), arg_min(image, place),
        arg_min(category, place),
    coalesce(bool_or(listed), true)
        AND coalesce(bool_or(stocked AND coalesce(listed, true)) FILTER (stocked IS NOT NULL), true)
FROM filled
GROUP BY item
