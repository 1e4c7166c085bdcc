-- The row of the page $item, if there is one.
SELECT * FROM release_pages WHERE item = $item
