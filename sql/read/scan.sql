-- Adds one row per line of a part to export_scanned. The line's number is rowid + shift: numbering
-- the rows here would keep the scan to one thread. Parameters: part, shift.
INSERT INTO export_scanned BY NAME
SELECT $part AS part, $shift AS shift, * REPLACE (coalesce(regular, false) AS regular)
FROM export_scan
