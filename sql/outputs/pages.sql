-- One row per page that an output lists: those with links, and those that must end with none.
-- `part` cuts them, in order, into runs of about $size links.
-- $refused: the pattern of ids that the format cannot carry, or null. No import in this format can
-- have given links to such a page, so it has none to erase.
-- $ignores_case: whether the shop takes `abc` for `ABC`. Erasing the one would then wipe the other.
CREATE OR REPLACE TEMP TABLE output_pages AS
WITH linking AS (
    SELECT source AS item, count(*) AS links FROM output_links GROUP BY source
),
listed AS (
    FROM linking
    UNION ALL
    SELECT DISTINCT item, 0
    FROM output_emptied
    WHERE NOT coalesce(regexp_matches(item, $refused::VARCHAR), false)
        AND if($ignores_case, lower(item), item) NOT IN (
            SELECT if($ignores_case, lower(item), item) FROM linking
        )
)
SELECT item, sum(links + 1) OVER (ORDER BY item)::BIGINT // $size AS part
FROM listed
