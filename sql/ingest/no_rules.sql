-- rules: no rows, for a merchant without any.
CREATE OR REPLACE TABLE rules (line BIGINT, action VARCHAR, source VARCHAR, target VARCHAR)
