-- Makes each page of the traffic an item, where no other export names any. Parameter: totals.
INSERT INTO items (item)
SELECT DISTINCT tidy_id(page, false) AS item
FROM export_cells
WHERE item IS NOT NULL AND NOT list_contains($totals, lower(item)) AND NOT is_ruined(item)
