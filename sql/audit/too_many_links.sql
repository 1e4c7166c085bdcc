-- One row per page with more than $links_per_page links.
SELECT item AS source, links
FROM (SELECT source AS id, count(*) AS links FROM linked GROUP BY ALL HAVING links > $links_per_page)
JOIN pages USING (id)
