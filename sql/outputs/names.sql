-- output_names: one row per id that an output lists, with the shop's name for its product as a
-- `source` and as a `target`, if it has one, and its `own` SKU if $variants get rows too.
-- Parameters: post_ids, and those of naming.sql.
CREATE OR REPLACE TEMP TABLE output_names AS
SELECT
    item,
    CASE
        WHEN $post_ids
            THEN coalesce(post_id, if($are_post_ids AND regexp_full_match(item, '[0-9]+'), item, NULL))
        WHEN $not_skus THEN product_sku
        ELSE coalesce(product_sku, item)
    END AS source,
    if($post_ids, 'id:' || source, source) AS target,
    if($variants, sku, NULL) AS own
FROM (SELECT source AS item FROM links UNION SELECT target FROM links UNION SELECT item FROM emptied)
LEFT JOIN release_ids USING (item)
