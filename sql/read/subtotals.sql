-- Marks the rows of export_cells that total a page's other rows. Parameter: totals.
UPDATE export_cells SET problem = 'total row'
WHERE problem IS NULL AND list_contains($totals, lower(trim(breakdown, ' :'))) AND page IN (
    SELECT page FROM export_cells WHERE NOT list_contains($totals, lower(trim(breakdown, ' :')))
)
