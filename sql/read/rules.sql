-- rules: one row per rule. No parameters.
CREATE OR REPLACE TABLE rules AS
SELECT line, action, source, target FROM export_rows WHERE reason IS NULL ORDER BY part, line
