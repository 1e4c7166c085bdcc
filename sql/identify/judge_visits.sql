-- export_rows: one row per traffic row, with its page's number, or the reason why it is dropped.
-- Parameter: totals.
CREATE OR REPLACE TEMP TABLE export_rows AS
SELECT
    part, line, page, visits, coalesce(export_rows.id, export_matches.id) AS id, kind,
    CASE
        WHEN problem IS NOT NULL THEN problem
        WHEN export_rows.id IS NULL AND export_matches.id IS NULL AND (page IS NULL
            OR list_contains($totals, lower(trim(page, ' :'))))
                THEN if(page IS NULL, 'no page', 'total row')
        WHEN visits IS NULL THEN if(coalesce(trim(number), '') IN ('', '-', '–', 'NULL', 'null',
            '\N'),
            'no visits', 'visits are no number')
        WHEN NOT visits BETWEEN 0 AND 1e15 THEN 'visits are negative or not finite'
        WHEN export_rows.id IS NOT NULL OR export_matches.id IS NOT NULL THEN NULL
        WHEN several THEN 'matches several items'
        WHEN is_ruined(page) THEN 'id ruined by a spreadsheet'
        ELSE 'matches no item'
    END AS reason,
    if(reason IS NULL, NULL,
        coalesce(content, concat_ws(' | ', coalesce(page, export_rows.item, ''), number)))
        AS content
FROM export_rows
LEFT JOIN export_matches USING (page)
