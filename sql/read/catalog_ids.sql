-- export_ids: one row per catalog row, with one choice of its id, the last being its URL's end.
-- Parameters: choice, verbatim.
CREATE OR REPLACE TEMP TABLE export_ids AS
SELECT row_id, tidy_id(id, $verbatim) AS item
FROM (
    SELECT row_id, CASE $choice
        WHEN 1 THEN id1 WHEN 2 THEN id2 WHEN 3 THEN id3 WHEN 4 THEN id4 WHEN 5 THEN id5 WHEN 6
            THEN id6
        ELSE decoded(without_ending(last_part(path)))
    END AS id
    FROM (SELECT rowid AS row_id, *, url_path(url) AS path FROM export_cells)
)
