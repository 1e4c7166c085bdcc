-- sources: one row per page whose links we choose, with the slots that fixed links leave it.
-- Head pages are numbered first, from 0. $links_per_page, $whole_site.
CREATE OR REPLACE TABLE sources AS
WITH taken AS (SELECT source AS id, count(*) AS slots FROM fixed GROUP BY source),
closed AS (
    SELECT source_id FROM rulings WHERE action = 'block' AND status = 'applied' AND target IS NULL
)
SELECT
    id,
    head,
    visits,
    (row_number() OVER (ORDER BY NOT head, id) - 1)::INTEGER AS number,
    if(id IN (FROM closed), 0, $links_per_page - coalesce(slots, 0))::INTEGER AS free_slots
FROM pages LEFT JOIN taken USING (id)
-- A product that no export gives candidates keeps whatever links the shop has for it.
WHERE head OR ($whole_site AND (exported OR id IN (SELECT source FROM candidates)))
