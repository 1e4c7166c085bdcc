-- export_cells: the same rows, in the order of the files. No parameters.
CREATE OR REPLACE TEMP TABLE export_cells AS FROM export_cells ORDER BY part, line, rowid
