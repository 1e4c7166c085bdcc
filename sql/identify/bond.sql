-- Adds to `bonds` one row per id and key in `claims` that several ids share, for this $reason. An id
-- is its row in `named`, and a key the lowest of its ids.
INSERT INTO bonds
WITH nodes AS MATERIALIZED (SELECT named.rowid AS node, key FROM claims JOIN named USING (item))
SELECT DISTINCT node, anchor, $reason
FROM nodes
JOIN (SELECT key, min(node) AS anchor FROM nodes GROUP BY key HAVING anchor < max(node)) USING (key)
