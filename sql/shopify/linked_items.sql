-- One row per id that has or gets a link, with its URL in the catalog, or else its page's.
-- No parameters.
SELECT linked.item, min(coalesce(ids.url, pages.url)) AS url
FROM (SELECT source AS item FROM links UNION SELECT target FROM links) AS linked
LEFT JOIN ids USING (item)
LEFT JOIN pages USING (id)
GROUP BY linked.item
ORDER BY linked.item
