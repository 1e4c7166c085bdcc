-- One row if an exported page holds more than $most of those pages' visits.
SELECT item, visits, visits / total AS share
FROM pages, (SELECT fsum(visits) AS total FROM pages WHERE exported)
WHERE exported AND visits > $most * total
