-- One row per page in $part, with its links in order, or null. A comma in an id is escaped.
SELECT item, string_agg(replace(target, ',', '\,'), ',' ORDER BY rank)
FROM output_pages
LEFT JOIN output_links ON source = item
WHERE part = $part
GROUP BY item
ORDER BY item
