-- targets: one row per tail page with an edge or a fixed link from the head. `need` is the fewest
-- further links that could cover it: more than its `edges` if none can.
-- $min_inbound; $visits_needed, the visits that its sources must add up to, or 0.
CREATE OR REPLACE TABLE targets AS
WITH settled AS (
    SELECT target, count(*) AS links, fsum(s.visits) AS visits
    FROM fixed JOIN pages AS s ON source = s.id JOIN pages AS t ON target = t.id
    WHERE s.head AND NOT t.head
    GROUP BY target
),
lacking AS MATERIALIZED (
    SELECT
        target,
        coalesce(edges, 0)::INTEGER AS edges,
        greatest($min_inbound - coalesce(links, 0), 0) AS need,
        greatest($visits_needed::DOUBLE - coalesce(visits, 0), 0) AS need_visits
    FROM (SELECT target, count(*) AS edges FROM edges GROUP BY target)
    FULL JOIN settled USING (target)
),
-- The busiest sources come first, and one more than those that still fall short is needed.
running AS (
    SELECT
        target,
        sum(visits) OVER (PARTITION BY target ORDER BY visits DESC ROWS UNBOUNDED PRECEDING) AS total
    FROM edges JOIN sources ON source = id WHERE $visits_needed::DOUBLE > 0
),
short AS (
    SELECT target, count(*) AS sources
    FROM running JOIN lacking USING (target) WHERE total < need_visits GROUP BY target
)
SELECT
    target,
    edges,
    greatest(need, if(need_visits > 0, coalesce(sources, 0) + 1, 0))::INTEGER AS need,
    need_visits
FROM lacking LEFT JOIN short USING (target)
