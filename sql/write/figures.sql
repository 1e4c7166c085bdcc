-- One row: the figures of the summary, but for the bound. $links_per_page, $min_inbound.
WITH coverage AS (
    SELECT
        count(*) FILTER (head) AS head_pages,
        count(*) FILTER (NOT head) AS tail_pages,
        count(*) FILTER (NOT exported) AS unexported_pages,
        round(fsum(visits), 6) AS visits,
        count(*) FILTER (reachable) AS reachable,
        count(*) FILTER (covered) AS covered,
        count(*) FILTER (top_c_covered) AS top_c_covered
    FROM pages JOIN page_figures USING (id)
),
-- The slots of head pages, less those of pages that get no links and those fixed on head pages.
usable AS (
    SELECT (SELECT sum(free_slots) FROM sources WHERE head) + count(*) AS slots
    FROM fixed JOIN pages AS s ON source = s.id JOIN pages AS t ON target = t.id
    WHERE s.head AND NOT t.head
),
shown AS (
    SELECT
        count(*) AS links,
        -- A pin that a guard rules out is not among the best either.
        coalesce(fsum(score) FILTER (to_tail AND excluded IS NULL), 0) AS total,
        favg(score) FILTER (from_head) AS mean_score,
        coalesce(fsum(if(added, worth, score)) FILTER (from_head), 0) AS head_total
    FROM linked
),
short AS (
    SELECT count(*) AS short_pages
    FROM sources
    WHERE id NOT IN (
        SELECT source FROM linked WHERE source IS NOT NULL
        GROUP BY source HAVING count(*) >= $links_per_page
    )
),
best AS (SELECT sum(offered)::BIGINT AS candidate_links, fsum(list_sum(best)) AS total FROM ideal),
top_c AS (
    SELECT favg(score) AS top_c_mean_score, fsum(score) AS total
    FROM candidates WHERE from_head AND place <= $links_per_page AND NOT added
)
SELECT
    coverage.*,
    least(slots // $min_inbound, reachable)::BIGINT AS estimate,
    coalesce(candidate_links, 0) AS candidate_links,
    round(if(top_c.total > 0, head_total / top_c.total, NULL), 9) AS score_kept,
    round(if(best.total > 0, shown.total / best.total, NULL), 9) AS relevance,
    links,
    (SELECT count(*) FROM links) AS link_rows,
    short_pages,
    mean_score,
    top_c_mean_score
FROM coverage, usable, shown, short, best, top_c
