-- Adds one row per regular row of export_scanned to export_cells. No parameters.
INSERT INTO export_cells BY NAME
SELECT rowid + shift AS line, * EXCLUDE (shift, regular) FROM export_scanned WHERE regular
