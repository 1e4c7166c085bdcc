-- Adds to `renamed` one row per item that is a URL and row of the catalog that it leads to: by the
-- same URL, or else the same path, or else the product's slug. No parameters.
INSERT INTO renamed
WITH item_urls AS (SELECT item AS url FROM items WHERE is_address(item)),
given AS MATERIALIZED (
    SELECT *, page_address(path, query) AS address, last_part(local_stem) AS slug
    FROM url_parts(item_urls)
),
product_urls AS (
    SELECT place, url FROM products WHERE url IS NOT NULL
    UNION ALL
    SELECT place, unnest(other_urls) FROM products
),
known AS MATERIALIZED (
    SELECT *, page_address(path, query) AS address FROM url_parts(product_urls)
    WHERE path <> '' OR id_query <> ''
),
slugs AS (
    SELECT place, unnest(slugs) AS slug FROM products
    UNION ALL
    SELECT place, last_part(local_stem) FROM known WHERE is_product_path(local_stem) AND id_query = ''
),
found AS (
    SELECT place, item, 0 AS step FROM entries SEMI JOIN items USING (item)
    UNION ALL
    SELECT
        place, given.url,
        1 + 2 * (given.host <> known.host)::INTEGER + (given.query <> known.query)::INTEGER
    FROM given JOIN known USING (address)
    UNION ALL
    SELECT place, url, 5 FROM given JOIN slugs USING (slug)
    WHERE NOT is_listing_path(local_stem) AND NOT is_path_elsewhere(local_stem)
),
best AS MATERIALIZED (
    SELECT DISTINCT place, item FROM found QUALIFY step = min(step) OVER (PARTITION BY item)
)
FROM best ANTI JOIN renamed USING (place, item)
UNION ALL
-- Where only URLs join the two files, the other products are named by theirs too.
SELECT place, url FROM products ANTI JOIN best USING (place) ANTI JOIN renamed USING (place)
WHERE is_address(url)
    AND NOT EXISTS (FROM products SEMI JOIN items USING (item) WHERE NOT is_address(item))
