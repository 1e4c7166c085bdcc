-- One row per head page whose place by visits, from 1, is in $places.
SELECT id, item, row_number() OVER (ORDER BY visits DESC, id) AS place
FROM release_pages
WHERE head
QUALIFY list_contains($places, place)
ORDER BY place
