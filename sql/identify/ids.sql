-- ids: one row per id of a page, with that page's number. This is where text becomes numbers. They
-- count from 0 in the byte order of a page's first id, so they break ties as the text would. Pages
-- that are only in the catalog, and so not `exported`, come last and move no other page's number.
-- `merged_by` is NULL for the id that names the page, and says for the others why they are on it.
-- Parameter: uncatalogued_for_sale.
CREATE OR REPLACE TABLE ids AS
WITH members AS (
    SELECT
        item, root, spelling, has_parent, exported, is_variant, for_sale IS NULL AS uncatalogued,
        coalesce(
            for_sale,
            bool_or(for_sale) OVER (PARTITION BY root, spelling),
            bool_or(for_sale) OVER (PARTITION BY root),
            $uncatalogued_for_sale
        ) AS sold
    FROM roots JOIN named ON node = named.rowid
),
ordered AS MATERIALIZED (
    SELECT
        *,
        row_number() OVER (
            PARTITION BY root
            ORDER BY
                sold DESC, exported DESC, uncatalogued, is_variant,
                if(contains(item, '/'), strlen(item), 0), item
        ) AS place
    FROM members
),
merged AS (
    SELECT
        root, min(item) AS first, bool_or(exported) AS page_exported,
        bool_or(exported OR sold OR item IN (SELECT target FROM rules WHERE action = 'pin')) AS is_page
    FROM ordered GROUP BY root
),
together AS (
    SELECT
        item, first, page_exported AS exported, sold AS for_sale,
        CASE
            WHEN place = 1 THEN NULL
            WHEN place > min(place) OVER (PARTITION BY spelling) THEN 'spelling'
            WHEN has_parent THEN 'variant'
            ELSE 'url'
        END AS merged_by
    FROM ordered JOIN merged USING (root)
    WHERE is_page
    UNION ALL
    SELECT item, item, exported, coalesce(for_sale, $uncatalogued_for_sale), NULL
    FROM named ANTI JOIN roots ON node = named.rowid
    WHERE exported OR for_sale OR item IN (SELECT target FROM rules WHERE action = 'pin')
)
SELECT
    (dense_rank() OVER (ORDER BY NOT exported, first) - 1)::INTEGER AS id,
    item, exported, for_sale, merged_by
FROM together
