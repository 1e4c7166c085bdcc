-- earlier_head: one row per head page of the last release, with tonight's `id` and `head` where it
-- is still a page. Several may be one tonight. That one is `whole` unless it has taken in a tail page,
-- whose candidates the release did not store. No parameters.
CREATE OR REPLACE TEMP TABLE earlier_head AS
SELECT
    item, min(old_id) AS old_id, id, head,
    (id IN (SELECT id FROM successors WHERE NOT old_head)) IS NOT TRUE AS whole
FROM successors
WHERE old_head
GROUP BY item, id, head
