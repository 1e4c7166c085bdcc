-- Marks the rows of export_cells that name a parent, and those that they name by id or SKU.
-- No parameters.
UPDATE export_cells SET parent = NULL WHERE trim(parent) IN ('', '0');
UPDATE export_cells SET kind = 'variant' WHERE parent IS NOT NULL;
UPDATE export_cells SET kind = 'parent', parent = id
WHERE coalesce(parent, id) = id
    AND id IN (SELECT parent FROM export_cells WHERE parent IS DISTINCT FROM id);
UPDATE export_cells SET kind = 'parent', parent = sku
WHERE coalesce(parent, sku) = sku
    AND sku IN (SELECT parent FROM export_cells WHERE parent IS DISTINCT FROM sku)
    AND sku NOT IN (SELECT parent FROM export_cells WHERE kind = 'parent');
-- A parent's quantity is mostly 0, as its variants hold the stock.
UPDATE export_cells SET quantity = NULL WHERE kind = 'parent'
