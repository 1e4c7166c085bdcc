-- One row: of the previous release's head pages, how many there were and how many are head no more.
-- No parameters. Reads `pages` and `earlier_pages`.
SELECT
    count(*) AS before,
    count(*) FILTER (WHERE NOT coalesce(pages.head, false)) AS gone
FROM earlier_pages
LEFT JOIN pages USING (item)
WHERE earlier_pages.head
