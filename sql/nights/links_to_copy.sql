-- One row per link, in the columns of postgres_copy.sql. Parameter: $merchant.
SELECT $merchant AS merchant, source, target, rank, score, role::VARCHAR AS role
FROM links
