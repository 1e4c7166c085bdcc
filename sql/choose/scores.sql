-- One row: the total score of top-c, of the head's fixed links, and of the best links that fit in
-- the slots that those leave. $links_per_page.
WITH best AS (
    SELECT worth AS score
    FROM candidates ANTI JOIN fixed USING (source, target) JOIN sources ON source = id
    WHERE from_head AND place <= $links_per_page
    QUALIFY row_number() OVER (PARTITION BY source ORDER BY place) <= free_slots
)
SELECT
    (
        SELECT coalesce(fsum(score), 0) FROM candidates
        WHERE from_head AND place <= $links_per_page AND NOT added
    ) AS top_c,
    (SELECT coalesce(fsum(worth), 0) FROM fixed JOIN sources ON source = id WHERE head) AS fixed,
    (SELECT coalesce(fsum(score), 0) FROM best) AS free
