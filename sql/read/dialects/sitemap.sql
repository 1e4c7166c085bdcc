-- Where a sitemap marks its product pages, marks its others in export_cells, unless they are items.
-- No parameters.
UPDATE export_cells SET problem = 'not a product'
WHERE NOT regexp_matches(url, '/(products?|p)/.')
    AND url NOT IN (SELECT item FROM items WHERE item IS NOT NULL)
    AND (SELECT bool_or(regexp_matches(url, '/(products?|p)/.')) FROM export_cells)
