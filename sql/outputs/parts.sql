-- One row per part of an output, in order. No parameters.
SELECT DISTINCT part FROM output_pages ORDER BY part
