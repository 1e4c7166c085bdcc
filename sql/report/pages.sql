-- One row per page whose id is in $ids or whose item is in $items.
SELECT id, item, title, url, visits, head, candidates, reason
FROM release_pages
WHERE id IN (SELECT unnest($ids::INTEGER[])) OR item IN (SELECT unnest($items::VARCHAR[]))
