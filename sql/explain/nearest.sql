-- One row for each of the three pages whose id or title is most like $text.
SELECT item, title
FROM (
    SELECT
        item,
        title,
        greatest(
            jaro_winkler_similarity(lower(item), lower($text)),
            jaro_similarity(lower(title), lower($text)),
            if(contains(lower(title), lower($text)), 0.99, 0),
            if(ltrim(item, '0') = ltrim($text, '0'), 1, 0)
        ) AS likeness
    FROM release_pages
)
WHERE likeness > 0.85
ORDER BY likeness DESC, item
LIMIT 3
