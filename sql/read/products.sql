-- products: one row per kept row of the catalog, as empty.sql describes it. A product's `lead` is
-- its parent's row, or in Shopify's CSV its first. Parameters: separator, roots.
CREATE OR REPLACE TABLE products AS
WITH leads AS (
    SELECT DISTINCT ON (parent) * FROM export_rows
    WHERE kind IN ('parent', 'first') AND reason IS NULL
    ORDER BY parent, place
),
variants AS (
    SELECT parent, bool_or(coalesce(listed, true) AND coalesce(stocked, true)) AS any_for_sale,
        count(stocked) > 0 AS give_stock
    FROM export_rows
    WHERE kind = 'variant' AND reason IS NULL
    GROUP BY parent
),
inherited AS (
    SELECT
        own.place, own.id, own.sku, own.variant_id, own.barcode, own.parent,
        coalesce(own.item, if(lead.kind = 'parent', lead.item, NULL)) AS item,
        coalesce(own.product_id, lead.product_id) AS product_id,
        coalesce(own.handle, lead.handle) AS handle,
        coalesce(own.group_id, lead.group_id) AS group_id,
        own.parent IS NOT NULL AND own.kind IS DISTINCT FROM 'parent' AS is_variant,
        coalesce(own.url, lead.url) AS url, own.second_url, own.third_url,
        coalesce(own.slug, lead.slug) AS slug,
        coalesce(own.more_slugs, lead.more_slugs) AS more_slugs,
        coalesce(own.title, lead.title) AS title,
        coalesce(own.image, lead.image) AS image,
        coalesce(own.category, lead.category) AS category,
        coalesce(own.language, lead.language) AS language,
        coalesce(own.websites, lead.websites) AS websites,
        coalesce(greatest(own.adult, lead.adult), false) AS adult,
        least(own.listed, lead.listed) AS listed,
        CASE
            WHEN own.kind = 'parent'
                THEN least(own.stocked, if(give_stock OR NOT any_for_sale, any_for_sale, NULL))
            WHEN lead.kind = 'parent' THEN least(own.stocked, lead.stocked)
            ELSE own.stocked
        END AS stocked,
        if(lead.extra IS NULL, own.extra, list_transform(list_zip(own.extra, lead.extra),
            lambda two: coalesce(two[1], two[2]))) AS extra,
        coalesce(own.description, lead.description) AS description,
        coalesce(own.brand, lead.brand) AS brand,
        coalesce(own.tags, lead.tags) AS tags
    FROM export_rows AS own
    LEFT JOIN leads AS lead ON lead.parent = own.parent
    LEFT JOIN variants ON variants.parent = own.parent
    WHERE own.reason IS NULL
)
SELECT
    * EXCLUDE (second_url, third_url, slug, more_slugs)
        REPLACE (untracked(url) AS url, listed_in(websites, ',') AS websites),
    CASE WHEN second_url <> url OR third_url IS NOT NULL
        THEN list_filter([second_url, third_url], lambda other: other <> url) END AS other_urls,
    CASE WHEN coalesce(slug, more_slugs) IS NOT NULL
        THEN list_filter([slug] || coalesce(string_split(more_slugs, ' '), []),
            lambda one, i: one IS NOT NULL AND (i = 1 OR one IS DISTINCT FROM slug)) END AS slugs,
    CASE
        WHEN category IS NULL THEN NULL
        WHEN prefix(category, '[') THEN coalesce(try_cast(category AS VARCHAR[]), [category])
        WHEN $separator = '' OR NOT contains(category, $separator) THEN [category]
        ELSE list_filter(listed_in(category, $separator),
            lambda one: NOT list_contains($roots::VARCHAR[], one))
    END AS categories
FROM inherited
