-- One row: how the ids stand to the shop's names for its products. They are `not_skus` if the catalog
-- shows that they are of another kind. No parameters.
SELECT
    count(*) FILTER (sku <> item) > count(*) FILTER (sku = item)
        OR (count(post_id) > 0 AND count(*) FILTER (sku = item) = 0) AS not_skus,
    count(*) FILTER (product_sku <> item) > 0 AS has_parents,
    count(*) FILTER (post_id = item) > 0 AS are_post_ids,
    count(post_id) > 0 AND (not_skus OR EXISTS (
        FROM release_ids
        WHERE post_id IS NOT NULL AND product_sku IS NULL
            AND item IN (SELECT source FROM links UNION ALL SELECT target FROM links)
    )) AS needs_post_ids
FROM release_ids
