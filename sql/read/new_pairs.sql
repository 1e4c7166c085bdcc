-- An empty table of pairs. No parameters.
CREATE OR REPLACE TABLE pairs (source VARCHAR, target VARCHAR, score DOUBLE)
