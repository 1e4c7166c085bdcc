-- One row per head page that links to the page $id ($item) or has it as a candidate: links first,
-- then allowed candidates. `rank` and `role` are null where there is no link.
WITH offers AS (
    SELECT source AS id, score, excluded, origin, added FROM release_candidates WHERE target = $id
),
links AS (SELECT source AS item, rank, role FROM release_links WHERE target = $item)
SELECT item, title, visits, score, excluded, rank, role, origin, added
FROM release_pages LEFT JOIN offers USING (id) LEFT JOIN links USING (item)
WHERE head AND (offers.id IS NOT NULL OR links.item IS NOT NULL)
ORDER BY rank IS NULL, excluded IS NOT NULL, score DESC, item
