-- One row per band of scores, with the links that head pages show in it, now and with top-c. Band n
-- starts at n * width. A round width puts about $bands bands over all but the outermost scores,
-- which join the first and last band. $links_per_page; $only_head, if no other page has links.
WITH shown AS MATERIALIZED (
    SELECT true AS ours, score
    FROM release_links
    WHERE score IS NOT NULL
        AND ($only_head OR source IN (SELECT item FROM release_pages WHERE head))
    UNION ALL
    SELECT false, score
    FROM release_candidates
    WHERE place <= $links_per_page
        AND ($only_head OR source IN (SELECT id FROM release_pages WHERE head))
),
ends AS (SELECT quantile_disc(score, [0.01, 0.99]) AS ends FROM shown),
spread AS (
    SELECT
        ends[1] AS low,
        ends[2] AS high,
        coalesce(nullif(high / $bands - low / $bands, 0), nullif(abs(high), 0), 1) AS least_width,
        10 ** floor(log10(least_width)) AS power,
        power * list_min([size FOR size IN [1, 2, 5, 10] IF size * power >= least_width]) AS width
    FROM ends
)
SELECT
    -- The nudge keeps 0.3 out of the band that ends at 0.3.
    floor(least(greatest(score, low), high) / width + 1e-9) AS band,
    width,
    count(*) FILTER (ours) AS ours,
    count(*) FILTER (NOT ours) AS top_c
FROM shown, spread
GROUP BY ALL
ORDER BY band
