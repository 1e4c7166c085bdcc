-- One row per reason for which candidates are `excluded` or tail pages are `uncovered`.
SELECT 'excluded' AS figure, excluded::VARCHAR AS reason, count(*) AS count
FROM candidates WHERE excluded IS NOT NULL GROUP BY ALL
UNION ALL
SELECT 'uncovered', reason, count(*) FROM page_figures WHERE reason IS NOT NULL GROUP BY ALL
ORDER BY ALL
