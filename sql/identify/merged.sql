-- One row per reason for which ids were merged into the page of another, with an example.
-- No parameters.
SELECT
    other.merged_by AS reason,
    count(*) AS ids,
    min(other.item) AS example,
    arg_min(page.item, other.item) AS page
FROM ids AS other JOIN ids AS page USING (id)
WHERE other.merged_by IS NOT NULL AND page.merged_by IS NULL
GROUP BY ALL
ORDER BY ALL
