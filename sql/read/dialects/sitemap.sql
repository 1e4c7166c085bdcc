-- Where a sitemap marks its product pages, marks its others in export_cells, unless they are items.
-- No parameters.
CREATE OR REPLACE TEMP MACRO in_product_folder(url) AS
    regexp_matches(url, '/(products?|p|produkte?|produits?|productos?|prodott[oi]|produtos?)/.');
UPDATE export_cells SET problem = 'not a product'
WHERE NOT in_product_folder(url)
    AND url NOT IN (SELECT item FROM items WHERE item IS NOT NULL)
    AND (SELECT bool_or(in_product_folder(url)) FROM export_cells)
