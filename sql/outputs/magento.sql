-- For each page in $part, one row that erases its related products, then one with its links.
SELECT item, skus, positions
FROM (
    SELECT item, 1 AS step, '__EMPTY__VALUE__' AS skus, NULL AS positions
    FROM output_pages
    WHERE part = $part
    UNION ALL
    SELECT item, 2, string_agg(target, ',' ORDER BY rank), string_agg(rank, ',' ORDER BY rank)
    FROM output_pages
    JOIN output_links ON source = item
    WHERE part = $part
    GROUP BY item
)
ORDER BY item, step
