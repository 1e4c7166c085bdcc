-- claims: one row per row of the catalog whose URL may also be another product's, with the `key` that
-- they would share. The other columns are for placeholders.sql. No parameters.
CREATE OR REPLACE TEMP TABLE claims AS
WITH endings AS (
    SELECT item, url, split_part(rtrim(split_part(split_part(url, '#', 1), '?', 1), '/'), '/', -1) AS last
    FROM entries WHERE url IS NOT NULL
),
hashed AS MATERIALIZED (
    SELECT
        hash(item) AS one,
        hash(if(contains(last, '%') OR strlen(last) <> length(last), decoded(last), last)) AS ending
    FROM endings
),
-- Taking a URL apart is slow, so only those that end alike are, and not within a group of variants.
owners AS (SELECT hash(item) AS one, anchor FROM bonds JOIN named ON node = named.rowid
    WHERE reason = 'variant'),
alike AS (
    SELECT ending FROM hashed LEFT JOIN owners USING (one)
    GROUP BY ending HAVING min(coalesce(anchor::UBIGINT, one)) <> max(coalesce(anchor::UBIGINT, one))
),
urls AS (
    SELECT item, url, title FROM entries
    WHERE url IS NOT NULL AND hash(item) IN (SELECT one FROM hashed SEMI JOIN alike USING (ending))
)
SELECT
    item,
    concat(
        if(is_address(item), url_host(item) || as_locale(first_folder(item)), ''), ' ',
        host, '/', page_address(path, query)
    ) AS key,
    url AS value,
    title,
    false AS certain,
    false AS in_id,
    NULL::VARCHAR AS address,
    query = '' AND (
        is_filler(last_part(local_stem)) OR as_locale(stem) <> ''
        OR regexp_full_match(local_stem, '(?i)404|(pages/)?(contact|about)([-_]?us)?|cart|login'
            || '|collections/[^/]+|(product-)?category/[^/]+')
    ) AS filler
FROM url_parts(urls)
