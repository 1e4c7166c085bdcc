-- One row per pair that is linked more than once.
SELECT source, target, count(*) AS times FROM linked GROUP BY ALL HAVING times > 1
