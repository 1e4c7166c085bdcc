-- One row: how the traffic matched, with examples for messages. No parameters.
SELECT
    sum(round(visits * 1e6)::HUGEINT) / 1e6 AS visits,
    coalesce(sum(round(visits * 1e6)::HUGEINT) FILTER (reason IS NULL), 0) / 1e6 AS matched,
    (SELECT count(*) FROM traffic) AS matched_items,
    (SELECT count(*) FROM items) AS items,
    (SELECT min(item) FROM items) AS item,
    count(page) FILTER (reason IS NULL) AS by_url,
    max((visits, left(page, 120))) FILTER (reason IS NOT NULL AND length(page) > 1)[2] AS stranger,
    sum(visits) FILTER (lower(page) IN ('(other)', 'others', '(sonstiges)', '(autres)')) AS other,
    count(*) FILTER (reason = 'matches several items') AS ambiguous,
    min(page) FILTER (reason = 'matches several items') AS ambiguous_page
FROM export_rows
WHERE reason IS NULL OR reason IN ('matches no item', 'matches several items')
