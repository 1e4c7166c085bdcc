-- Writes rules.parquet to $path: one row per rule.
COPY (SELECT line, action, source, target, status FROM rulings ORDER BY ALL) TO $path (FORMAT parquet)
