-- One row: the most that any link table can cover, by the certificate. A covered page takes `need`
-- slots, so what the slots are worth, plus what each page is worth beyond its cheapest slots, is an
-- upper bound. Where score has a $score_price, a link costs its slot less its score, and the table
-- owes the score that $max_score_loss demands. The millionth keeps a whole number from being rounded
-- down. $most_needed is the largest `need` of a reachable page. $links_per_page.
WITH priced AS (
    SELECT id AS source, free_slots, coalesce(price, 0) AS price
    FROM sources JOIN pages USING (id) LEFT JOIN certificate USING (item)
    WHERE sources.head
),
cheapest AS (
    SELECT
        target, min(greatest(0, price - $score_price::DOUBLE * score), $most_needed::BIGINT) AS costs
    FROM edges JOIN priced USING (source)
    GROUP BY target
),
profits AS (
    SELECT greatest(0, 1 - coalesce(list_sum(costs[1:need]), 0)) AS worth
    FROM targets LEFT JOIN cheapest USING (target)
    WHERE need <= targets.edges
),
scores AS (
    SELECT greatest(0, $score_price::DOUBLE * candidates.worth - price) AS worth
    FROM candidates ANTI JOIN fixed USING (source, target) JOIN priced USING (source)
    WHERE $score_price::DOUBLE > 0 AND excluded IS NULL
    UNION ALL
    SELECT $score_price::DOUBLE * worth FROM fixed JOIN priced USING (source)
    WHERE $score_price::DOUBLE > 0
    UNION ALL
    SELECT -$score_price::DOUBLE * (1 - $max_score_loss::DOUBLE) * score FROM candidates
    WHERE $score_price::DOUBLE > 0 AND from_head AND place <= $links_per_page AND NOT added
)
SELECT (SELECT fsum(free_slots * price) FROM priced) + coalesce(fsum(worth), 0) + 1e-6 AS worth
FROM (FROM profits UNION ALL FROM scores)
