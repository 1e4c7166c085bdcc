-- products: one row per kept row of the catalog, at its `place` there. Shopify gives a product's
-- details and status on its first row only, so its other rows take them from there. No parameters.
CREATE OR REPLACE TABLE products AS
WITH parents AS (
    SELECT
        handle, arg_min(title, place) AS title, arg_min(image, place) AS image,
        arg_min(category, place) AS category, bool_or(listed) AS listed
    FROM export_rows
    WHERE handle IS NOT NULL
    GROUP BY handle
)
SELECT
    item,
    place,
    coalesce(own.title, parents.title) AS title,
    url,
    coalesce(own.image, parents.image) AS image,
    coalesce(own.category, parents.category) AS category,
    coalesce(own.listed, parents.listed) AS listed,
    stocked
FROM export_rows AS own LEFT JOIN parents USING (handle)
WHERE reason IS NULL
