-- One row per id that is listed twice, or whose page is missing, has another name or number, or is
-- not for sale as its ids are. A page of which an id is $withdrawn is not for sale.
WITH stored AS (
    SELECT
        *,
        count(*) OVER (PARTITION BY item) AS times,
        bool_or(for_sale) OVER (PARTITION BY page) AS any_for_sale,
        bool_or(item IN (SELECT unnest($withdrawn::VARCHAR[]))) OVER (PARTITION BY page) AS withdrawn
    FROM release_ids
)
SELECT item, page
FROM stored LEFT JOIN (SELECT item AS page, id, for_sale FROM release_pages) AS named USING (page)
WHERE times > 1
    OR stored.id IS DISTINCT FROM named.id
    OR (merged_by IS NULL) <> (item = page)
    OR named.for_sale <> (any_for_sale AND NOT withdrawn)
    OR (item = page AND named.for_sale AND NOT stored.for_sale)
UNION ALL
SELECT item, item FROM release_pages ANTI JOIN release_ids USING (item)
