-- known_urls: one row per URL of a product, in its parts. Products that are no pages are here too,
-- so that their visits go to no other. given_urls: one row per page that is a URL. No parameters.
CREATE OR REPLACE TEMP TABLE known_urls AS
WITH urls AS (
    SELECT id, coalesce(tier, 2) AS tier, false AS is_item, url
    FROM catalog LEFT JOIN known_ids USING (item)
    WHERE url IS NOT NULL
    UNION ALL
    SELECT id, tier, false, name FROM known_aliases WHERE kind = 'url'
    UNION ALL
    SELECT id, tier, true, item FROM known_ids WHERE is_url(item)
)
-- In a catalog, the home page stands in for a URL that is missing.
FROM url_parts(urls) WHERE is_item OR path <> '' OR id_query <> '';
CREATE OR REPLACE TEMP TABLE given_urls AS
WITH urls AS (
    SELECT page AS url FROM export_pages ANTI JOIN export_matches USING (page) WHERE is_url(page)
)
SELECT url AS page, * EXCLUDE (url) FROM url_parts(urls);
