-- To show a traffic export by itself: one item per page. Parameter: totals.
CREATE TEMP TABLE items AS
SELECT DISTINCT tidy_id(page, false) AS item
FROM export_cells
WHERE item IS NOT NULL AND NOT list_contains($totals, lower(item)) AND NOT is_ruined(item)
