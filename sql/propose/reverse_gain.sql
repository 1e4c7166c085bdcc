-- One row: the tail pages for sale that have too few candidates, and with `reverse` would have
-- enough. Rules and guards are left aside. $min_inbound, $visits_needed.
WITH head AS (SELECT id AS source, visits FROM pages WHERE head),
offered AS MATERIALIZED (SELECT source, target, visits FROM offers JOIN head USING (source)),
lacking AS MATERIALIZED (
    SELECT id, coalesce(links, 0) AS links, coalesce(total, 0) AS total
    FROM pages
    LEFT JOIN (
        SELECT target AS id, count(*) AS links, fsum(visits) AS total FROM offered GROUP BY target
    ) USING (id)
    WHERE for_sale AND NOT head
        AND (coalesce(links, 0) < $min_inbound OR coalesce(total, 0) < $visits_needed::DOUBLE)
),
gained AS (
    SELECT turned.target AS id, count(*) AS more_links, fsum(visits) AS more_visits
    FROM (
        SELECT target AS source, source AS target FROM listed WHERE source IN (SELECT id FROM lacking)
    ) AS turned
    JOIN head USING (source)
    ANTI JOIN (FROM offered WHERE target IN (SELECT id FROM lacking)) USING (source, target)
    GROUP BY ALL
)
SELECT count(*) AS pages FROM lacking JOIN gained USING (id)
WHERE links + more_links >= $min_inbound AND total + more_visits >= $visits_needed::DOUBLE
