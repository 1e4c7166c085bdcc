-- One row per page whose stored standing is not what the visits and the link table give.
SELECT item, stored.inbound, standing.inbound AS recounted, stored.covered, stored.reason
FROM release_pages AS stored JOIN pages USING (item) JOIN standing ON pages.id = standing.id
WHERE (stored.id, stored.head, stored.candidates)
        IS DISTINCT FROM (pages.id, pages.head, standing.candidates)
    OR (stored.inbound, stored.covered, stored.reason)
        IS DISTINCT FROM (standing.inbound, standing.covered, standing.reason)
    OR (stored.top_c_inbound, stored.top_c_covered)
        IS DISTINCT FROM (standing.top_c_inbound, standing.top_c_covered)
    OR (abs(stored.inbound_visits - standing.inbound_visits) <= 1e-9 * standing.inbound_visits)
        IS NOT TRUE
