-- One row per page that was given and matches one page, with its number. No parameters.
SELECT id FROM export_matches WHERE id IS NOT NULL
