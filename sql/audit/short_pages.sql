-- One row per page that is left with fewer than $links_per_page links.
SELECT id AS source, coalesce(links, 0) AS links
FROM sources LEFT JOIN (SELECT source AS id, count(*) AS links FROM linked GROUP BY ALL) USING (id)
WHERE coalesce(links, 0) < $links_per_page
