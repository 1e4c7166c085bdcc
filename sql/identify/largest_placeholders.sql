-- One row for each of the three placeholders that most rows have, with the count of all such rows.
-- No parameters.
SELECT left(value, 120) AS value, sum(size) OVER ()::BIGINT AS total
FROM placeholders ORDER BY size DESC, value LIMIT 3
