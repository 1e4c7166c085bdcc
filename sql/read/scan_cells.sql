-- Adds one row per row of export_scan to export_cells. In a text file, a row that may be a gap, a
-- comment or a header is marked odd. Parameters: part, first_line, names, is_text.
INSERT INTO export_cells BY NAME
SELECT
    $part AS part,
    $first_line - 1 + row_number() OVER () AS line,
    if($is_text AND (first_cell IS NULL OR list_contains($names, first_cell::VARCHAR)
        OR (first_cell::VARCHAR < '0'
            AND regexp_matches(first_cell::VARCHAR, '^(#|//|--[- ]|\s*$)'))),
            'odd', NULL) AS problem,
    * EXCLUDE (first_cell)
FROM export_scan
