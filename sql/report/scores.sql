-- One row per band of scores, with the links that head pages show in it, now and with top-c. Band n
-- starts at n * $width, and scores beyond $low and $high join the outermost bands.
-- $links_per_page; $only_head, if no other page has links, which spares both joins.
WITH shown AS (
    SELECT true AS ours, score
    FROM release_links
    ANTI JOIN (SELECT item FROM release_pages WHERE NOT head AND NOT $only_head) ON source = item
    ANTI JOIN (SELECT item AS other FROM release_ids WHERE merged_by IS NOT NULL) ON source = other
    WHERE score IS NOT NULL
    UNION ALL
    SELECT false, score
    FROM release_candidates
    ANTI JOIN (SELECT id FROM release_pages WHERE NOT head AND NOT $only_head) ON source = id
    WHERE place <= $links_per_page AND NOT added
)
SELECT
    -- The nudge keeps 0.3 out of the band that ends at 0.3.
    floor(least(greatest(score, $low), $high) / $width + 1e-9) AS band,
    count(*) FILTER (ours) AS ours,
    count(*) FILTER (NOT ours) AS top_c
FROM shown
GROUP BY ALL
