-- One row for each of the $best own candidates of about $pages head pages, taken at even steps.
SELECT source, target
FROM offers
WHERE NOT added AND source IN (
    SELECT id FROM pages WHERE head
    QUALIFY (row_number() OVER (ORDER BY id) - 1) % ceil(count(*) OVER () / $pages) = 0
)
QUALIFY row_number() OVER (PARTITION BY source ORDER BY score DESC, target) <= $best
