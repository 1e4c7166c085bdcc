-- Adds to `renamed` one row per row of a product that has no id of the items' kind at all. It goes by
-- one of another kind, unless that is taken. No parameters.
INSERT INTO renamed
SELECT place, coalesce(handle, product_id, group_id, id, sku, url) AS name
FROM products ANTI JOIN renamed USING (place)
WHERE item IS NULL
    AND name IS NOT NULL
    AND (parent IS NULL OR parent NOT IN (SELECT parent FROM entries WHERE parent IS NOT NULL))
    AND name NOT IN (SELECT item FROM entries UNION ALL SELECT item FROM items)
