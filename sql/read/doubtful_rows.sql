-- export_doubts: one row per regular row of export_scanned that has a doubtful id or score.
-- Parameter: any_id, whether export_ids has rows.
CREATE OR REPLACE TEMP TABLE export_doubts AS
SELECT rowid AS row_id
FROM export_scanned
WHERE regular AND len(list_filter(scores, lambda score: abs(score) < 3.4e38)) < len(scores)
UNION
SELECT row_id
FROM (
    SELECT rowid AS row_id, unnest(list_append(targets, source)) AS item
    FROM export_scanned
    WHERE regular AND $any_id
) AS entries
SEMI JOIN export_ids ON coalesce(entries.item, '') = export_ids.item
