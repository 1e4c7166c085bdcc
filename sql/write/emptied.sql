-- Writes emptied.parquet to $path: one row per id that must end with no links in the shop, with
-- how many releases it has had none. It stays listed for $releases, so a shop may skip imports.
COPY (
    SELECT item, min(releases)::INTEGER AS releases
    FROM (
        SELECT item, 1 AS releases FROM ids WHERE id IN (SELECT id FROM sources)
        UNION ALL
        SELECT DISTINCT source, 1 FROM previous_links
        UNION ALL
        SELECT item, releases + 1 FROM previous_emptied WHERE releases < $releases
    )
    ANTI JOIN (SELECT item FROM ids WHERE id IN (SELECT source FROM linked)) USING (item)
    GROUP BY item
    ORDER BY item
) TO $path (FORMAT parquet)
