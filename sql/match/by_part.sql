-- The keys of the last round (see decide.sql): the part of a path that names a product.
-- A page's `proof` is 2 if it is marked as a product's, as /products/rugs is, 1 if it is in no folder,
-- and else 0. A product whose URL is /garden/rugs `needs` 1, as /office/rugs is another page. Where
-- the ids themselves are URLs, so is /rugs. Parameter: mostly_ids.
CREATE OR REPLACE TEMP VIEW known_keys AS
WITH endings AS (
    SELECT
        id, tier, locale, is_item, local_stem, last_part(local_stem) AS slug,
        is_product_path(local_stem) AS marked
    FROM known_urls
    WHERE stem <> '' AND (id_query = '' OR id_query LIKE 'variant=%')
),
slugs AS MATERIALIZED (
    SELECT
        id, tier, locale, slug,
        CASE
            WHEN is_item THEN 2
            -- A product's number in the slug makes it unique in the shop.
            WHEN marked OR NOT contains(local_stem, '/') OR regexp_matches(slug, '[0-9]{3}') THEN 0
            ELSE 1
        END AS needs
    FROM endings WHERE marked OR NOT is_item
    UNION ALL
    SELECT id, tier, '', decoded(name), 0 FROM known_aliases WHERE kind = 'slug'
),
named AS NOT MATERIALIZED (
    SELECT id, tier, nfc_normalize(item) AS key, (id IN (SELECT id FROM slugs WHERE needs = 1
        AND lower(slug) IN (SELECT lower(item) FROM known_ids)) IS TRUE)::INTEGER AS needs
    FROM known_ids
)
SELECT 'slug' AS kind, locale || '/' || slug AS key, id, tier, needs FROM slugs
UNION ALL SELECT 'local slug', slug, id, tier, needs FROM slugs WHERE locale <> ''
UNION ALL SELECT 'id', key, id, tier, needs FROM named
UNION ALL SELECT 'loose id', lower(key), id, tier, needs FROM named;
CREATE OR REPLACE TEMP TABLE given_keys AS
WITH split AS MATERIALIZED (
    SELECT
        page, locale, local_path,
        after_product_marker(local_path) AS rest,
        if(rest = local_path, '', rest) AS after_marker,
        last_part(local_path) AS last_part,
        is_listing_path(local_path) AS is_listing
    FROM given_urls
    WHERE NOT is_path_elsewhere(local_path)
),
parts AS MATERIALIZED (
    SELECT
        page, locale,
        CASE WHEN after_marker <> '' THEN 2 WHEN contains(local_path, '/') THEN 0 ELSE 1 END AS proof,
        unnest(list_distinct([
            nullif(after_marker, ''),
            nullif(split_part(after_marker, '/', 1), ''),
            -- Where product pages are marked as such, an unmarked number is a year, a page or an order.
            if(is_listing OR (after_marker = '' AND regexp_full_match(last_part, '[0-9]+')
                AND (SELECT avg((after_marker <> '')::INTEGER) > 0.3 FROM split)), NULL, last_part)
        ])) AS part
    FROM split ANTI JOIN export_matches USING (page)
    UNION ALL
    SELECT page, '', 1, page FROM export_pages ANTI JOIN export_matches USING (page)
    WHERE NOT is_url(page) AND NOT $mostly_ids
),
bare AS MATERIALIZED (SELECT *, decoded(without_ending(part)) AS slug FROM parts)
SELECT page, 1 AS step, 'slug' AS kind, locale || '/' || slug AS key, proof FROM bare
UNION ALL SELECT page, 2, 'slug', '/' || slug, proof FROM bare WHERE locale <> ''
UNION ALL SELECT page, 3, 'local slug', slug, proof FROM bare
UNION ALL SELECT page, 4, 'id', decoded(part), proof FROM bare
UNION ALL SELECT page, 5, 'id', slug, proof FROM bare WHERE contains(part, '.')
UNION ALL SELECT page, 5, 'id', decoded(replace(part, '+', ' ')), proof
    FROM bare WHERE contains(part, '+')
UNION ALL SELECT page, 5, 'id', decoded(slug), proof FROM bare WHERE contains(part, '%25')
UNION ALL SELECT page, 6, 'loose id', lower(slug), proof FROM bare
-- PrestaShop puts a combination's number after the product's: 101-5-oak-lamp.
UNION ALL SELECT page, 7, 'slug', regexp_replace(slug, '^([0-9]+)-[0-9]+-', '/\1-'), proof
    FROM bare WHERE regexp_matches(slug, '^[0-9]+-[0-9]+-')
