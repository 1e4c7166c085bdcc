-- page_figures: one row per page, recounted from the written link table. `reason` says why a tail
-- page is not covered. $min_inbound, $links_per_page, $visits_needed.
CREATE OR REPLACE TABLE page_figures AS
WITH received AS (
    SELECT target AS id, count(*) AS inbound, fsum(visits) AS inbound_visits
    FROM linked WHERE from_head GROUP BY target
),
offered AS (
    SELECT
        target AS id,
        count(*) AS candidates,
        count(if(place <= $links_per_page AND NOT added, 1, NULL)) AS top_c_inbound
    FROM candidates WHERE from_head GROUP BY target
),
weighed AS (
    SELECT
        target AS id,
        fsum(visits) AS candidate_visits,
        fsum(visits) FILTER (place <= $links_per_page AND NOT added) AS top_c_visits
    FROM candidates JOIN sources ON source = sources.id
    WHERE from_head AND $visits_needed::DOUBLE > 0
    GROUP BY target
),
counted AS (
    SELECT
        id,
        head,
        for_sale,
        exported,
        coalesce(inbound, 0)::INTEGER AS inbound,
        coalesce(inbound_visits, 0) AS inbound_visits,
        coalesce(offered.candidates, 0)::INTEGER AS candidates,
        coalesce(candidate_visits, 0) AS candidate_visits,
        coalesce(top_c_inbound, 0)::INTEGER AS top_c_inbound,
        coalesce(top_c_visits, 0) AS top_c_visits,
        coalesce(need <= targets.edges, false) AS reachable
    FROM pages
    LEFT JOIN received USING (id)
    LEFT JOIN offered USING (id)
    LEFT JOIN weighed USING (id)
    LEFT JOIN targets ON id = target
)
SELECT
    id,
    inbound,
    inbound_visits / $links_per_page AS inbound_visits,
    candidates,
    reachable,
    top_c_inbound,
    NOT head AND top_c_inbound >= $min_inbound AND top_c_visits >= $visits_needed AS top_c_covered,
    NOT head AND inbound >= $min_inbound AND counted.inbound_visits >= $visits_needed AS covered,
    CASE
        WHEN head OR covered THEN NULL
        WHEN NOT for_sale THEN 'not_for_sale'
        WHEN reachable THEN 'slots_used_up'
        WHEN candidates >= $min_inbound AND candidate_visits >= $visits_needed THEN 'ruled_out'
        WHEN NOT exported AND candidates = 0 THEN 'not_in_export'
        ELSE 'too_few_candidates'
    END AS reason
FROM counted
