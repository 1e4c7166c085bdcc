-- listed_by: one row per tail page for sale, with how many head pages have it as a candidate so far,
-- and their visits. No parameters.
CREATE OR REPLACE TABLE listed_by AS
SELECT id, coalesce(links, 0) AS links, coalesce(total, 0) AS visits
FROM pages
LEFT JOIN (
    SELECT target AS id, count(*) AS links, fsum(visits) AS total
    FROM (SELECT source, target FROM offers UNION SELECT source, target FROM suggested)
    JOIN pages ON source = pages.id
    WHERE head
    GROUP BY target
) USING (id)
WHERE for_sale AND NOT head
