-- One row: the share of items whose rows in export_rows lie apart, and the share of longer lists
-- whose targets are sorted by id, as text or as numbers. No parameters.
WITH steps AS (
    SELECT
        source, target, lag(source) OVER file AS last_source, lag(target) OVER file AS last_target
    FROM export_rows
    WHERE reason IS NULL
    WINDOW file AS (ORDER BY part, line, row_id)
),
lists AS (
    SELECT
        count(*) AS entries,
        count_if(source IS DISTINCT FROM last_source) AS stretches,
        bool_and(source IS DISTINCT FROM last_source OR lower(last_target) <= lower(target))
        OR bool_and(source IS DISTINCT FROM last_source OR last_target <= target)
        OR bool_and(source IS DISTINCT FROM last_source
            OR (length(last_target), last_target) <= (length(target), target)) AS sorted
    FROM steps
    GROUP BY source
)
SELECT
    coalesce(avg((stretches > 1)::INTEGER) FILTER (entries > 1), 0) AS scattered,
    coalesce(avg(sorted::INTEGER) FILTER (entries > 2), 0) AS sorted
FROM lists
