-- claims: one row per id that may be another's spelling, with the `key` that they would share.
-- No parameters.
CREATE OR REPLACE TEMP TABLE claims AS
WITH urls AS (SELECT item AS url FROM named WHERE is_address(item)),
parts AS MATERIALIZED (SELECT url, host, path, query FROM url_parts(urls))
SELECT
    url AS item,
    -- On a site with one host, a path alone is the same URL.
    if((SELECT min(nullif(host, '')) <> max(host) FROM parts), host, '')
        || '/' || page_address(path, query) AS key
FROM parts
UNION ALL
SELECT item, nfc_normalize(item) FROM named WHERE strlen(item) <> length(item) AND NOT is_address(item)
