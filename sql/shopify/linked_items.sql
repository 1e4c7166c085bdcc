-- One row per item that has or gets a link, with its URL in the catalog. No parameters.
SELECT item, min(url) AS url
FROM (SELECT source AS item FROM links UNION SELECT target FROM links) LEFT JOIN pages USING (item)
GROUP BY item
ORDER BY item
