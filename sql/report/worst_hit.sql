-- One row, if any head page has given up score: the id of the one that gave up the most.
-- $links_per_page.
WITH best AS (
    SELECT source AS id, fsum(score) AS total FROM release_candidates
    WHERE place <= $links_per_page AND NOT added GROUP BY source
),
shown AS (SELECT source AS item, fsum(score) AS total FROM release_links GROUP BY source)
SELECT id
FROM release_pages JOIN best USING (id) JOIN shown USING (item)
WHERE head AND best.total - shown.total > 1e-9 * abs(best.total)
ORDER BY shown.total - best.total, id
LIMIT 1
