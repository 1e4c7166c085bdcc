-- One row per id that has other links in the link table than the id that names its page.
WITH others AS MATERIALIZED (
    SELECT ids.item, pages.item AS page FROM ids JOIN pages USING (id) WHERE merged_by IS NOT NULL
),
digests AS MATERIALIZED (
    SELECT source AS item, sum(hash(md5_number(target), rank, score, role)) AS digest
    FROM links
    WHERE source IN (SELECT item FROM others UNION ALL SELECT page FROM others)
    GROUP BY source
)
SELECT others.item, page
FROM others
LEFT JOIN digests AS own ON own.item = others.item
LEFT JOIN digests AS named ON named.item = page
WHERE own.digest IS DISTINCT FROM named.digest
