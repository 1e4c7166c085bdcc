-- Drops what writing an output leaves behind. No parameters.
DROP VIEW output_links;
DROP VIEW output_emptied;
DROP TABLE output_pages;
DROP TABLE IF EXISTS output_names;
DROP TABLE IF EXISTS output_sources;
DROP TABLE IF EXISTS output_translated;
