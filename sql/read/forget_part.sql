-- Removes a part's rows, so that it can be read again with more care. Parameter: part.
DELETE FROM export_cells WHERE part = $part
