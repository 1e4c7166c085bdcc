-- One row: the tail pages for sale that have too few candidates, and with `reverse` would have
-- enough. Rules and guards are left aside. $min_inbound, $visits_needed.
WITH head AS MATERIALIZED (
    SELECT id, if($visits_needed::DOUBLE > 0, visits, 0) AS visits FROM pages WHERE head
),
offered AS NOT MATERIALIZED (SELECT source, target, visits FROM offers JOIN head ON source = id),
lacking AS MATERIALIZED (
    SELECT id FROM pages
    WHERE for_sale AND NOT head AND id NOT IN (
        SELECT target FROM offered GROUP BY target
        HAVING count(*) >= $min_inbound AND sum(visits) >= $visits_needed::DOUBLE
    )
),
turned AS NOT MATERIALIZED (
    SELECT target AS source, source AS target, visits
    FROM (FROM listed SEMI JOIN lacking ON source = id) JOIN head ON target = id
),
-- Most have enough from their own list alone. Only for the others may a pair be counted twice.
own AS MATERIALIZED (
    SELECT target AS id, count(*) >= $min_inbound AND sum(visits) >= $visits_needed::DOUBLE AS enough
    FROM turned GROUP BY target
),
short AS MATERIALIZED (SELECT id FROM own WHERE NOT enough),
together AS (
    SELECT target
    FROM (
        FROM turned SEMI JOIN short ON target = id UNION FROM offered SEMI JOIN short ON target = id
    )
    GROUP BY target HAVING count(*) >= $min_inbound AND sum(visits) >= $visits_needed::DOUBLE
)
SELECT (SELECT count(*) FROM own WHERE enough) + (SELECT count(*) FROM together) AS pages
