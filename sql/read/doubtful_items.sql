-- One row: whether any id is one that judge_pairs.sql may not keep as it is.
-- Parameters: verbatim, longest.
SELECT count(*) > 0 AS found
FROM items
WHERE tidy_id(item, $verbatim) IS DISTINCT FROM item
    OR is_ruined(item) OR is_padding(item) OR strlen(item) > $longest
