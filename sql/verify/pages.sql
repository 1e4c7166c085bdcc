-- One row per page whose stored standing is not what the link table gives.
SELECT item, stored.inbound, standing.inbound AS recounted, stored.covered, stored.reason
FROM release_pages AS stored JOIN standing USING (id)
WHERE (stored.inbound, stored.covered, stored.reason, stored.top_c_inbound, stored.top_c_covered)
    IS DISTINCT FROM
    (standing.inbound, standing.covered, standing.reason, standing.top_c_inbound, standing.top_c_covered)
