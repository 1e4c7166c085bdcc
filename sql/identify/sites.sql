-- One row: whether the pages' URLs are on several `hosts`, and whether any has a locale's folder. The
-- first and the last URL show whether they all start alike, which spares taking each apart.
-- No parameters.
WITH addresses AS NOT MATERIALIZED (
    SELECT url FROM catalog WHERE url IS NOT NULL UNION ALL SELECT item FROM ids WHERE is_address(item)
),
ends AS MATERIALIZED (SELECT min(url) AS first, max(url) AS last FROM addresses),
differing AS (
    SELECT url FROM addresses
    WHERE (
        SELECT url_host(first) <> url_host(last) OR first_folder(first) <> first_folder(last) FROM ends
    )
    UNION ALL
    SELECT first FROM ends
),
parts AS (SELECT nullif(url_host(url), '') AS host, first_folder(url) AS folder FROM differing)
SELECT
    coalesce(min(host) <> max(host), false) AS hosts,
    coalesce(bool_or(as_locale(folder) <> ''), false) AS locales
FROM parts
