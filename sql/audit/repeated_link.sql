-- One row per pair that is linked more than once.
SELECT s.item AS source, t.item AS target, times
FROM (SELECT source, target, count(*) AS times FROM linked GROUP BY ALL HAVING times > 1)
JOIN pages AS s ON source = s.id
JOIN pages AS t ON target = t.id
