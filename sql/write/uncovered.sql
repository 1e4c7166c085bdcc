-- One row per tail page that is not covered, the most visited first.
SELECT item, reason, inbound, candidates, visits, title, category, url
FROM pages JOIN page_figures USING (id)
WHERE reason IS NOT NULL
ORDER BY visits DESC, id
