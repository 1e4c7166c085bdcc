-- traffic: one row per page that was ordered, with its orders as its visits. No parameters.
CREATE OR REPLACE TABLE traffic AS
SELECT item, visits, id
FROM (SELECT id, count(*)::DOUBLE AS visits FROM baskets GROUP BY id) JOIN details USING (id)
