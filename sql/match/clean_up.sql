-- Drops what matching leaves behind, but for export_matches. No parameters.
DROP VIEW IF EXISTS known_keys;
DROP VIEW known_aliases;
DROP VIEW known_ids;
DROP TABLE IF EXISTS given_keys;
DROP TABLE IF EXISTS known_urls;
DROP TABLE IF EXISTS given_urls;
