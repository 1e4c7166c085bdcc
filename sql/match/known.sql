-- One row: how many URLs the products have, and whether they are on several hosts. No parameters.
SELECT count(*) AS urls, coalesce(min(nullif(host, '')) <> max(host), false) AS hosts FROM known_urls
