-- export_rows: one row per catalog row. `listed` and `stocked` are NULL where it does not say.
-- Parameter: has_tracker.
CREATE OR REPLACE TEMP TABLE export_rows AS
SELECT
    part, line, (part::BIGINT << 40) + line AS place,
    item,
    nullif(trim(handle), '') AS handle,
    nullif(trim(title), '') AS title,
    coalesce(nullif(trim(url), ''), '/products/' || nullif(trim(handle), ''), '/'
        || nullif(trim(slug), '')) AS url,
    nullif(regexp_replace(trim(image), ',\s*https?://.*', ''), '') AS image,
    nullif(trim(category), '') AS category,
    least(listed1.for_sale, listed2.for_sale, listed3.for_sale) AS listed,
    coalesce(least(stocked1.for_sale, stocked2.for_sale), CASE
        WHEN coalesce(variant, quantity, tracker, policy) IS NULL THEN NULL
        WHEN $has_tracker AND lower(coalesce(trim(tracker), '')) IN ('', 'false', 'no', '0')
            THEN true
        WHEN lower(trim(policy)) IN ('continue', 'true', 'yes', '1', 'notify') THEN true
        ELSE units > 0
    END) AS stocked,
    CASE
        WHEN problem IS NOT NULL THEN problem
        WHEN item IS NULL THEN 'no id'
        WHEN is_ruined(item) THEN 'id ruined by a spreadsheet'
        WHEN trim(quantity) <> '' AND stocked IS NULL THEN 'stock is no number'
    END AS reason,
    if(reason IS NULL, NULL, coalesce(content, concat_ws(' | ', item, handle, title, quantity)))
        AS content
FROM (SELECT rowid AS row_id, *, to_number(quantity, '.') AS units FROM export_cells)
    AS export_cells
JOIN export_ids USING (row_id)
LEFT JOIN export_words AS listed1 ON listed1.role = 'listed1'
    AND listed1.value = export_cells.listed1
LEFT JOIN export_words AS listed2 ON listed2.role = 'listed2'
    AND listed2.value = export_cells.listed2
LEFT JOIN export_words AS listed3 ON listed3.role = 'listed3'
    AND listed3.value = export_cells.listed3
LEFT JOIN export_words AS stocked1 ON stocked1.role = 'stocked1'
    AND stocked1.value = export_cells.stocked1
LEFT JOIN export_words AS stocked2 ON stocked2.role = 'stocked2'
    AND stocked2.value = export_cells.stocked2
