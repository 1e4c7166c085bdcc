-- claims: one row per row of the catalog that has a parent or group, with the `key` that its variants
-- share. Those in another language or on another host are other pages. The other columns are for
-- placeholders.sql. No parameters.
CREATE OR REPLACE TEMP TABLE claims AS
WITH grouped AS (
    SELECT *, if(is_address(item), item, url) AS address, split_part(url, '?', 1) AS bare_url
    FROM entries
    SEMI JOIN (SELECT parent FROM entries GROUP BY parent HAVING min(item) <> max(item)) USING (parent)
),
placed AS (SELECT *, first_folder(address) AS folder FROM grouped)
SELECT
    item,
    concat(parent, ' ', language, ' ', url_host(address), ' ', as_locale(folder)) AS key,
    coalesce(group_id, parent) AS value,
    title,
    -- A shop's own structure, and not a label that someone typed.
    NOT is_variant OR handle IS NOT NULL OR product_id IS NOT NULL AS certain,
    contains(item, value) AS in_id,
    is_filler(value) AS filler,
    if(is_filler(split_part(rtrim(bare_url, '/'), '/', -1)) OR folder = '', NULL, bare_url) AS address
FROM placed
