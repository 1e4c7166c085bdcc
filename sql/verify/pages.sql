-- One row per page whose stored figures are not what the visits and the link table give.
SELECT item, stored.inbound, counted.inbound AS recounted, stored.covered, stored.reason
FROM release_pages AS stored JOIN pages USING (item) JOIN page_figures AS counted ON pages.id = counted.id
WHERE (stored.id, stored.head, stored.candidates)
        IS DISTINCT FROM (pages.id, pages.head, counted.candidates)
    OR (stored.inbound, stored.covered, stored.reason)
        IS DISTINCT FROM (counted.inbound, counted.covered, counted.reason)
    OR (stored.top_c_inbound, stored.top_c_covered)
        IS DISTINCT FROM (counted.top_c_inbound, counted.top_c_covered)
    OR (abs(stored.inbound_visits - counted.inbound_visits) <= 1e-9 * counted.inbound_visits)
        IS NOT TRUE
