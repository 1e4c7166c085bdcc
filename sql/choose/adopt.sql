-- chosen: one row per link that the algorithm chose. prices: one row per head page.
CREATE OR REPLACE TABLE chosen AS
SELECT id AS source, target, role
FROM (SELECT *, 'discovery' AS role FROM chosen_links UNION ALL SELECT *, 'fill' FROM chosen_fill)
JOIN sources ON source = number;
-- An added candidate that covers nothing gets only a slot that is left when all the others have one.
DELETE FROM chosen USING candidates
WHERE role = 'fill' AND added
    AND chosen.source = candidates.source AND chosen.target = candidates.target;
CREATE OR REPLACE TABLE prices AS
SELECT id, price::DOUBLE AS price
FROM chosen_prices JOIN sources ON source = number;
