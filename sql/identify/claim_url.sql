-- claims: one row per row of the catalog whose URL may also be another product's, with the `key` that
-- they would share. The other columns are for placeholders.sql. No parameters.
CREATE OR REPLACE TEMP TABLE claims AS
WITH endings AS (
    SELECT item, url, split_part(rtrim(split_part(split_part(url, '#', 1), '?', 1), '/'), '/', -1) AS last
    FROM entries WHERE url IS NOT NULL
),
hashed AS MATERIALIZED (
    SELECT
        item,
        hash(if(contains(last, '%') OR strlen(last) <> length(last), decoded(last), last)) AS ending
    FROM endings
),
-- Taking a URL apart is slow, so only those that end alike are, and not within a group of variants.
owners AS (
    SELECT own.item, lead.item AS owner
    FROM bonds JOIN named AS own ON node = own.rowid JOIN named AS lead ON anchor = lead.rowid
    WHERE reason = 'variant'
),
alike AS (
    SELECT ending FROM hashed LEFT JOIN owners USING (item)
    GROUP BY ending HAVING min(coalesce(owner, item)) <> max(coalesce(owner, item))
),
urls AS (
    SELECT item, url, title FROM entries
    WHERE url IS NOT NULL AND item IN (SELECT item FROM hashed SEMI JOIN alike USING (ending))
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
