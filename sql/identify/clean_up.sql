-- Drops what finding the pages leaves behind. No parameters.
DROP VIEW entries;
DROP TABLE renamed;
DROP TABLE named;
DROP TABLE bonds;
DROP TABLE roots;
DROP TABLE IF EXISTS claims;
DROP TABLE IF EXISTS placeholders;
DROP TABLE export_pages;
DROP TABLE IF EXISTS export_matches;
