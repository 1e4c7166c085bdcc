-- One row for each of the $most uncovered tail pages that are for sale and have the most visits.
SELECT id
FROM release_pages
WHERE NOT head AND NOT covered AND for_sale
ORDER BY visits DESC, id
LIMIT $most
