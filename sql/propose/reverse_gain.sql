-- One row: the tail pages for sale that have too few candidates, and with `reverse` would have
-- enough. Rules and guards are left aside. $min_inbound, $visits_needed.
WITH head AS NOT MATERIALIZED (
    SELECT id, if($visits_needed::DOUBLE > 0, visits, 0) AS visits FROM pages WHERE head
),
offered AS NOT MATERIALIZED (SELECT source, target, visits FROM offers JOIN head ON source = id),
turned AS NOT MATERIALIZED (
    SELECT target AS source, source AS target, visits FROM listed JOIN head ON target = id
),
-- Most have enough from their own list alone. Only for the others may a pair be counted twice.
own AS MATERIALIZED (
    SELECT target, enough
    FROM (
        SELECT target, count(*) >= $min_inbound AND sum(visits) >= $visits_needed::DOUBLE AS enough
        FROM turned GROUP BY target
    )
    JOIN pages ON target = id
    ANTI JOIN (
        SELECT target FROM offered GROUP BY target
        HAVING count(*) >= $min_inbound AND sum(visits) >= $visits_needed::DOUBLE
    ) USING (target)
    WHERE for_sale AND NOT head
),
short AS MATERIALIZED (SELECT target FROM own WHERE NOT enough),
together AS (
    SELECT target
    FROM (FROM turned SEMI JOIN short USING (target) UNION FROM offered SEMI JOIN short USING (target))
    GROUP BY target HAVING count(*) >= $min_inbound AND sum(visits) >= $visits_needed::DOUBLE
)
SELECT (SELECT count(*) FROM own WHERE enough) + (SELECT count(*) FROM together) AS pages
