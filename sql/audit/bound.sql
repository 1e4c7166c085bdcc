-- One row: the most that any link table can cover, by the certificate's prices. A covered page
-- takes `need` slots, so what the slots are worth, plus what each page is worth beyond its cheapest
-- slots, is an upper bound. The millionth keeps a whole number from being rounded down.
-- $most_needed is the largest `need` of a reachable page.
WITH priced AS (
    SELECT id AS source, free_slots, coalesce(price, 0) AS price
    FROM sources JOIN pages USING (id) LEFT JOIN certificate USING (item)
    WHERE sources.head
),
cheapest AS (
    SELECT target, min(price, $most_needed::BIGINT) AS prices
    FROM edges JOIN priced USING (source)
    GROUP BY target
),
surplus AS (
    SELECT greatest(0, 1 - coalesce(list_sum(prices[1:need]), 0)) AS worth
    FROM targets LEFT JOIN cheapest USING (target)
    WHERE need <= targets.edges
)
SELECT (SELECT fsum(free_slots * price) FROM priced) + coalesce(fsum(worth), 0) + 1e-6 AS worth
FROM surplus
