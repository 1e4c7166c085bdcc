-- export_ids: one row per item that judge_pairs.sql may not keep as it is, or that it must see to
-- judge other rows. A blank id is ''. Parameters: verbatim, longest, words.
CREATE OR REPLACE TEMP TABLE export_ids AS
SELECT item
FROM items
WHERE tidy_id(item, $verbatim) IS DISTINCT FROM item
    OR is_ruined(item) OR is_padding(item) OR is_float_id(item) OR strlen(item) > $longest
    OR (strlen(item) < 20 AND list_contains($words::VARCHAR[], lower(trim(item, ': '))))
UNION ALL
(SELECT '' FROM pairs WHERE source < 0 OR target < 0 LIMIT 1)
