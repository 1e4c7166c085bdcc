-- One row per head page whose place by visits, from 1, is in $places, or whose id is in $ids.
SELECT id, item, row_number() OVER (ORDER BY visits DESC, id) AS place
FROM release_pages
WHERE head
QUALIFY list_contains($places, place) OR list_contains($ids::INTEGER[], id)
ORDER BY place
