-- One row for each of the $most uncovered tail pages with the most visits.
SELECT id FROM release_pages WHERE NOT head AND NOT covered ORDER BY visits DESC, id LIMIT $most
