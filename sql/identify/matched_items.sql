-- One row per page that matches one item. No parameters.
SELECT item FROM export_matches WHERE item IS NOT NULL
