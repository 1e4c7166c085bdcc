-- earlier: one row per link of the previous release whose pages still exist, by today's numbers. It is
-- `renamed` if the id that it named is gone, and only another id of that page is left.
CREATE OR REPLACE TABLE earlier AS
WITH heirs AS (
    SELECT page AS item, min(ids.id) AS id
    FROM (FROM previous_ids WHERE merged_by IS NOT NULL) JOIN ids USING (item)
    GROUP BY page
),
names AS (
    SELECT item, id, false AS renamed FROM ids
    UNION ALL
    SELECT item, id, true FROM heirs ANTI JOIN ids USING (item)
)
SELECT s.id AS source, t.id AS target, min(role) AS role, bool_and(renamed) AS renamed
FROM previous_links JOIN ids AS s ON source = s.item JOIN names AS t ON target = t.item
WHERE s.id <> t.id
GROUP BY s.id, t.id
