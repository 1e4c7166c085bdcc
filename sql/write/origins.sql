-- One row per origin of links, with how many it gave and how many pages they cover. A page that
-- needs added links counts under the last of their origins. $min_inbound, $visits_needed.
WITH needing AS (
    SELECT target AS id, max(origin) FILTER (added) AS origin
    FROM linked
    WHERE to_tail AND target IN (SELECT target FROM linked WHERE added)
    GROUP BY target
    HAVING count(*) FILTER (added IS NOT TRUE) < $min_inbound
        OR coalesce(fsum(visits) FILTER (added IS NOT TRUE), 0) < $visits_needed::DOUBLE
),
counted AS (
    SELECT origin, count(*) AS links, 0 AS covered FROM linked GROUP BY origin
    UNION ALL
    SELECT coalesce(origin, (SELECT origin FROM candidates WHERE NOT added LIMIT 1)), 0, count(*)
    FROM page_figures LEFT JOIN needing USING (id) WHERE covered GROUP BY origin
)
SELECT origin::VARCHAR AS origin, sum(links)::BIGINT AS links, sum(covered)::BIGINT AS covered
FROM counted WHERE origin IS NOT NULL GROUP BY counted.origin ORDER BY counted.origin
