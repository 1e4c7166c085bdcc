-- successors: one row per exported page of the last release, with the `id`, `head` and `visits` of
-- the exported page that has one of its ids tonight, if any. `item` is tonight's name for it.
-- No parameters.
CREATE OR REPLACE TEMP TABLE successors AS
WITH found AS (
    SELECT old.id AS old_id, coalesce(min(if(old.merged_by IS NULL, ids.id, NULL)), min(ids.id)) AS id
    FROM earlier_ids AS old JOIN ids USING (item)
    WHERE ids.exported
    GROUP BY old.id
)
SELECT
    coalesce(new.item, old.item) AS item,
    old.id AS old_id, old.head AS old_head, old.visits AS old_visits, new.id, new.head, new.visits
FROM earlier_pages AS old
LEFT JOIN found ON old.id = found.old_id
LEFT JOIN pages AS new ON found.id = new.id
WHERE old.exported
