-- One line of JSON per page in $part. A field with no value is left out, as concat skips nulls.
WITH entries AS (
    SELECT
        source,
        rank,
        concat(
            '{"target":', to_json(target), ',"rank":', rank,
            ',"score":' || to_json(links.score),
            ',"role":', to_json(role),
            ',"title":' || to_json(pages.title),
            ',"url":' || to_json(pages.url),
            ',"image":' || to_json(pages.image),
            '}'
        ) AS entry
    FROM links
    LEFT JOIN pages ON pages.item = target
    WHERE source IN (SELECT item FROM output_pages WHERE part = $part)
)
SELECT concat('{"source":', to_json(item), ',"links":[', string_agg(entry, ',' ORDER BY rank), ']}')
FROM output_pages
LEFT JOIN entries ON source = item
WHERE part = $part
GROUP BY item
ORDER BY item
