-- catalog: one row per id of the products, spelled as its item is. It is for sale while any of its
-- rows is. `product_sku` and `post_id` are its parent's, if that has a row: a shop shows related
-- products there. $post_ids: whether the rows' own ids are WordPress's.
CREATE OR REPLACE TABLE catalog AS
WITH parents AS (
    SELECT parent, min(sku) AS parent_sku, min(id) AS parent_id
    FROM products WHERE parent IS NOT NULL AND NOT is_variant GROUP BY parent
),
described AS NOT MATERIALIZED (
    SELECT
        item, place, title, url, image, category, listed, stocked, is_variant, sku,
        if(parents.parent IS NULL, sku, parent_sku) AS product_sku,
        if($post_ids, if(parents.parent IS NULL, id, parent_id), NULL) AS post_id
    FROM entries LEFT JOIN parents ON entries.parent = parents.parent
),
-- Most ids have one row, and grouping text is slow.
several AS MATERIALIZED (SELECT hash(item) AS key FROM entries GROUP BY key HAVING count(*) > 1)
SELECT
    item, title, url, image, category, coalesce(listed, true) AND coalesce(stocked, true) AS for_sale,
    is_variant, sku, product_sku, post_id
FROM described ANTI JOIN several ON hash(item) = key
UNION ALL
SELECT
    item,
    arg_min(title, place),
    arg_min(url, place),
    arg_min(image, place),
    arg_min(category, place),
    coalesce(bool_or(listed), true)
        AND coalesce(bool_or(stocked AND coalesce(listed, true)) FILTER (stocked IS NOT NULL), true),
    bool_and(is_variant),
    arg_min(sku, place),
    arg_min(product_sku, place),
    arg_min(post_id, place)
FROM described SEMI JOIN several ON hash(item) = key
GROUP BY item
