-- One row per head page, in the order of its number. $links_per_page.
SELECT free_slots, visits, coalesce(cutoff, 0) AS cutoff
FROM sources
LEFT JOIN (
    SELECT source AS id, min(worth) AS cutoff FROM candidates
    WHERE place <= $links_per_page GROUP BY source
) USING (id)
WHERE head ORDER BY number
