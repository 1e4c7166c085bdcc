-- The row of the page that has the id $item, if there is one, with all its `ids`.
SELECT *, (SELECT list(item ORDER BY item) FROM release_ids WHERE id = page.id) AS ids
FROM release_pages AS page
WHERE id IN (SELECT id FROM release_ids WHERE item = $item)
