-- A hash that is equal for equal pairs and 0 for a self pair, and a table for those that may be
-- either.
CREATE OR REPLACE MACRO fingerprint(source, target) AS
xor(hash(source), hash(target) >> 1) * (hash(source) <> hash(target))::UBIGINT;
CREATE OR REPLACE TABLE suspects (fingerprint UBIGINT);
