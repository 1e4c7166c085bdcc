-- One row: how many pages have not led anywhere yet, and how many of them are URLs. No parameters.
SELECT count(*) AS pages, count(*) FILTER (is_url(page)) AS urls
FROM export_pages ANTI JOIN export_matches USING (page)
