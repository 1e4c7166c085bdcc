-- One row for each of the first $most pages that have several ids.
SELECT
    any_value(item) FILTER (merged_by IS NULL) AS page,
    string_agg(item, ', ' ORDER BY item) FILTER (merged_by IS NOT NULL) AS other_ids,
    string_agg(DISTINCT merged_by, ', ' ORDER BY merged_by) AS merged_by
FROM ids
WHERE id IN (SELECT DISTINCT id FROM ids WHERE merged_by IS NOT NULL ORDER BY id LIMIT $most)
GROUP BY id
ORDER BY id
