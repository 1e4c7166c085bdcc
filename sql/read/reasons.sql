-- One row per reason for dropping rows. Kept rows have none. No parameters.
SELECT reason, count(*) AS rows FROM export_rows GROUP BY reason ORDER BY reason
