-- At most one row: the first line that is no rule. Parameter: harmless (reasons that are no fault).
SELECT part, line, reason, left(content, 200) AS content
FROM export_rows
WHERE NOT list_contains($harmless, reason)
ORDER BY part, line
LIMIT 1
