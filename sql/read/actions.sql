-- One row per spelling of an action in the rules. No parameters.
SELECT DISTINCT action FROM export_cells WHERE action IS NOT NULL
