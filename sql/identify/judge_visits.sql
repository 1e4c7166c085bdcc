-- export_rows: one row per traffic row, with its item, or the reason why it is dropped.
-- Parameter: totals.
CREATE OR REPLACE TEMP TABLE export_rows AS
SELECT
    part, line, page, visits, coalesce(export_rows.item, export_matches.item) AS item,
    CASE
        WHEN problem IS NOT NULL THEN problem
        WHEN export_rows.item IS NULL AND export_matches.item IS NULL AND (page IS NULL
            OR list_contains($totals, lower(trim(page, ' :'))))
                THEN if(page IS NULL, 'no page', 'total row')
        WHEN visits IS NULL THEN if(coalesce(trim(number), '') IN ('', '-', '–', 'NULL', 'null',
            '\N'),
            'no visits', 'visits are no number')
        WHEN NOT visits BETWEEN 0 AND 1e15 THEN 'visits are negative or not finite'
        WHEN export_rows.item IS NOT NULL OR export_matches.item IS NOT NULL THEN NULL
        WHEN export_matches.page IS NOT NULL THEN 'matches several items'
        WHEN is_ruined(page) THEN 'id ruined by a spreadsheet'
        ELSE 'matches no item'
    END AS reason,
    if(reason IS NULL, NULL,
        coalesce(content, concat_ws(' | ', coalesce(page, export_rows.item, ''), number)))
        AS content
FROM export_rows
LEFT JOIN export_matches USING (page)
