-- One row per page with more than $links_per_page links.
SELECT source, count(*) AS links FROM linked GROUP BY ALL HAVING links > $links_per_page
