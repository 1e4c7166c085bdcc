-- One row per band of pages whose visits are within 5% of each other, the busiest first.
SELECT head, count(*) AS pages, fsum(visits) AS visits
FROM release_pages
GROUP BY head, floor(20 * ln(nullif(visits, 0)))
ORDER BY head DESC, max(visits) DESC
