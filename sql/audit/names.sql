-- One row per page whose id is in the list $ids.
SELECT id, item FROM pages WHERE id IN (SELECT unnest($ids::INTEGER[]))
