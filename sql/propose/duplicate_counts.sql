-- One row per reason for which pairs are dropped.
SELECT reason, sum(rows_dropped)::BIGINT AS rows_dropped
FROM duplicate_pairs GROUP BY reason ORDER BY reason
