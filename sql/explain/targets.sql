-- One row per link or candidate of the page $id ($item), with how its target stands: links by rank,
-- then the rest by score. `rank` and `role` are null where there is no link.
WITH offers AS (
    SELECT target AS id, score, place, excluded, origin, added
    FROM release_candidates WHERE source = $id
),
links AS (SELECT target AS item, rank, role FROM release_links WHERE source = $item)
SELECT item, title, head, inbound, covered, reason, score, place, excluded, rank, role, origin, added
FROM release_pages LEFT JOIN offers USING (id) LEFT JOIN links USING (item)
WHERE offers.id IS NOT NULL OR links.item IS NOT NULL
ORDER BY rank NULLS LAST, score DESC, item
