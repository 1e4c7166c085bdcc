-- Drops what reading an export leaves behind. No parameters.
DROP VIEW IF EXISTS export_scan;
DROP VIEW IF EXISTS export_fields;
DROP TABLE IF EXISTS export_scanned;
DROP TABLE IF EXISTS export_doubts;
DROP TABLE IF EXISTS export_cells;
DROP TABLE IF EXISTS export_rows;
DROP TABLE IF EXISTS export_pages;
DROP TABLE IF EXISTS export_matches;
DROP TABLE IF EXISTS export_words;
DROP TABLE IF EXISTS export_ids;
