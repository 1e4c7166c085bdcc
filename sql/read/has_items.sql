-- One row: whether any export has named an item yet. No parameters.
SELECT EXISTS (FROM items) AS found
