-- export_rows: one row per catalog row, with what it says itself. `listed` and `stocked` are NULL
-- where it does not say. Parameters: verbatim, has_tracker, by_product, totals.
CREATE OR REPLACE TEMP TABLE export_rows AS
SELECT
    part, line, place, item, kind,
    tidy_id(id, $verbatim) AS id,
    tidy_id(sku, $verbatim) AS sku,
    tidy_id(variant_id, $verbatim) AS variant_id,
    tidy_id(barcode, $verbatim) AS barcode,
    tidy_id(product_id, $verbatim) AS product_id,
    tidy_id(handle, $verbatim) AS handle,
    tidy_id(group_id, $verbatim) AS group_id,
    coalesce(filled(parent), filled(group_id), if($by_product, filled(product_id), NULL)) AS parent,
    coalesce(filled(url), filled(second_url)) AS url,
    filled(second_url) AS second_url,
    filled(third_url) AS third_url,
    filled(slug) AS slug,
    filled(more_slugs) AS more_slugs,
    filled(title) AS title,
    filled(if(contains(image, ','), regexp_replace(image, ',\s*https?://.*', ''), image)) AS image,
    filled(category) AS category,
    filled(language) AS language,
    filled(websites) AS websites,
    lower(filled(adult)) IN ('yes', 'true', '1', 'y', 'ja', 'oui', 'si', 'sí', 'sim') AS adult,
    extra,
    filled(left(description, 4000)) AS description,
    filled(brand) AS brand,
    filled(left(tags, 4000)) AS tags,
    least(listed1.for_sale, listed2.for_sale, listed3.for_sale) AS listed,
    coalesce(least(stocked1.for_sale, stocked2.for_sale), CASE
        WHEN coalesce(option, quantity, tracker, policy) IS NULL THEN NULL
        WHEN $has_tracker AND lower(coalesce(trim(tracker), ''))
            IN ('', 'false', 'no', '0', '0.0', 'none') THEN true
        WHEN lower(trim(policy)) IN ('continue', 'true', 'yes', '1', '1.0', 'notify') THEN true
        ELSE units > 0
    END) AS stocked,
    CASE
        WHEN problem IS NOT NULL THEN problem
        -- Without an id of the items' kind, a row is still a product or counts towards one.
        WHEN item IS NULL AND trim(concat(parent, group_id, product_id, handle, id, sku)) = ''
            THEN 'no id'
        WHEN filled(title) IS NULL
            AND list_contains(totals, lower(trim(item, ':'))) THEN 'total row'
        WHEN is_ruined(item) THEN 'id ruined by a spreadsheet'
        WHEN trim(quantity) <> '' AND stocked IS NULL THEN 'stock is no number'
    END AS reason,
    if(reason IS NULL, NULL, coalesce(content, concat_ws(' | ', item, handle, title, quantity)))
        AS content
FROM (SELECT *, to_number(quantity, '.') AS units FROM export_fields) AS fields
-- The words for a total, unless an item is called so.
CROSS JOIN (
    SELECT list(word) AS totals FROM (SELECT unnest($totals) AS word)
    WHERE word NOT IN (SELECT lower(item) FROM items WHERE strlen(item) < 20)
)
LEFT JOIN export_words AS listed1 ON listed1.role = 'listed1' AND listed1.value = fields.listed1
LEFT JOIN export_words AS listed2 ON listed2.role = 'listed2' AND listed2.value = fields.listed2
LEFT JOIN export_words AS listed3 ON listed3.role = 'listed3' AND listed3.value = fields.listed3
LEFT JOIN export_words AS stocked1 ON stocked1.role = 'stocked1'
    AND stocked1.value = fields.stocked1
LEFT JOIN export_words AS stocked2 ON stocked2.role = 'stocked2'
    AND stocked2.value = fields.stocked2
