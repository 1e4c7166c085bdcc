-- export_rows: one row per traffic row, with the page whose very id it has. Parameter: mark.
CREATE OR REPLACE TEMP TABLE export_rows AS
SELECT
    part, line, problem, content, number, id, item,
    if(item IS NULL, tidy_id(page, false), NULL) AS page,
    if(contains(number, '%'), NULL, to_number(number, $mark)) AS visits
FROM export_cells
LEFT JOIN ids ON item = export_cells.page
