-- earlier_head: one row per head page of the last release, with tonight's `id`, `head` and `visits`
-- where it is still a page. No parameters.
CREATE OR REPLACE TEMP TABLE earlier_head AS
SELECT item, old.id AS old_id, old.visits AS old_visits, new.id, new.head, new.visits
FROM earlier_pages AS old LEFT JOIN pages AS new USING (item)
WHERE old.head
