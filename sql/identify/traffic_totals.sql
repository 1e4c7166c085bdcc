-- One row: how the traffic matched the exported pages, with examples for messages. No parameters.
SELECT
    sum(round(visits * 1e6)::HUGEINT) / 1e6 AS visits,
    coalesce(sum(round(visits * 1e6)::HUGEINT) FILTER (reason IS NULL), 0) / 1e6 AS matched,
    (SELECT count(*) FROM traffic SEMI JOIN (FROM details WHERE exported) USING (id)) AS matched_items,
    (SELECT count(*) FROM details WHERE exported) AS items,
    (SELECT item FROM details WHERE id = 0) AS item,
    (SELECT is_address(item) FROM details WHERE id = 0) AS items_are_urls,
    (SELECT count(url) > 0 FROM details) AS has_urls,
    count(page) FILTER (reason IS NULL) AS by_url,
    max((visits, left(page, 120))) FILTER (reason IS NOT NULL AND length(page) > 1)[2] AS stranger,
    sum(visits) FILTER (lower(page) IN ('(other)', 'others', '(sonstiges)', '(autres)')) AS other,
    sum(visits) FILTER (reason = 'matches several items') AS ambiguous,
    max((visits, page, kind)) FILTER (reason = 'matches several items') AS most_ambiguous,
    (SELECT sum(visits) FROM export_rows WHERE reason = 'no page') AS unnamed
FROM export_rows
WHERE reason IS NULL OR reason IN ('matches no item', 'matches several items')
