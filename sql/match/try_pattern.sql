-- Fails if the pattern is no regular expression to DuckDB. Parameter: pattern.
SELECT regexp_matches('', $pattern)
