-- export_page_keys: one row per key under which a page is looked up in export_item_keys, with the
-- step at which that is tried. Parameters: pattern, mostly_ids, product, other, elsewhere, locale.
CREATE OR REPLACE TEMP TABLE export_page_keys AS
WITH pages AS MATERIALIZED (
    SELECT page, is_url(page) AS is_url FROM export_pages ANTI JOIN export_matches USING (page)
),
raw_paths AS MATERIALIZED (
    SELECT page, url_path(page) AS raw_path, id_query(page) AS query FROM pages WHERE is_url
),
urls AS MATERIALIZED (
    SELECT
        page, query, decoded(without_ending(raw_path)) AS path,
        regexp_replace(raw_path, '(?i)^' || $locale || '/', '') AS local_path
    FROM raw_paths
),
split AS MATERIALIZED (
    SELECT
        page,
        regexp_replace(local_path, '(?i)^(?:.*/)?(?:' || $product || ')/', '') AS rest,
        if(rest = local_path, '', rest) AS after_marker,
        last_part(local_path) AS last_part,
        regexp_matches(local_path, '(?i)(^|/)(' || $other
            || ')/[^/]*$|^collections/[^/]*/[^/]*$') AS is_listing
    FROM urls
    WHERE $pattern = '' AND NOT regexp_matches(local_path, '(?i)^(' || $elsewhere || ')(/|$)')
),
parts AS MATERIALIZED (
    SELECT page, unnest(list_distinct([
        nullif(after_marker, ''),
        nullif(split_part(after_marker, '/', 1), ''),
        -- Where product pages are marked as such, an unmarked number is a year, a page or an order.
        if(is_listing OR (after_marker = '' AND regexp_full_match(last_part, '[0-9]+')
            AND (SELECT avg((after_marker <> '')::INTEGER) > 0.3 FROM split)), NULL, last_part)
    ])) AS part
    FROM split
    UNION ALL
    SELECT page, page FROM pages WHERE NOT is_url AND NOT $mostly_ids AND $pattern = ''
),
chosen AS (
    SELECT page, decoded(nullif(regexp_extract(page, if($pattern = '', '()', $pattern), 1), ''))
        AS id
    FROM pages WHERE $pattern <> ''
)
SELECT page, 1 AS step, 'id' AS kind, id AS key FROM chosen
UNION ALL SELECT page, 2, 'loose id', lower(id) FROM chosen
UNION ALL SELECT page, 3, 'query', path || '?' || query FROM urls WHERE query <> ''
UNION ALL SELECT page, 4, 'path', path FROM urls
UNION ALL SELECT page, 5, 'loose path', lower(decoded(without_ending(local_path))) FROM urls
UNION ALL SELECT page, 6, 'slug', decoded(without_ending(part)) FROM parts
UNION ALL SELECT page, 7, 'id', decoded(part) FROM parts
UNION ALL SELECT page, 8, 'id', decoded(without_ending(part)) FROM parts WHERE contains(part, '.')
UNION ALL SELECT page, 8, 'id', decoded(replace(part, '+', ' '))
    FROM parts WHERE contains(part, '+')
UNION ALL SELECT page, 8, 'id', decoded(decoded(part)) FROM parts WHERE contains(part, '%25')
UNION ALL SELECT page, 9, 'loose id', lower(decoded(without_ending(part))) FROM parts
