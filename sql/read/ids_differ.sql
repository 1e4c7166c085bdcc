-- One row: whether two choices of the catalog's id mostly differ. Parameters: one, other.
SELECT coalesce(avg((ids[$one] <> ids[$other])::INTEGER) > 0.5, false) AS differ
FROM (SELECT [id1, id2, id3, id4, id5, id6] AS ids FROM export_cells)
