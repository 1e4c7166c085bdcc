-- One row: how many rows of a part were scanned, and how many are odd. Parameter: part.
SELECT count(*) AS rows, count(problem) AS odd FROM export_cells WHERE part = $part
