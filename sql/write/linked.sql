-- linked: one row per link in the written table, by page id, beside what its candidate says.
-- An id that is no item becomes null.
CREATE OR REPLACE TABLE linked AS
WITH numbered AS MATERIALIZED (
    SELECT
        s.id AS source,
        t.id AS target,
        rank,
        score,
        role,
        s.head AS from_head,
        s.head AND NOT t.head AS to_tail,
        s.visits
    FROM links
    -- The audit same_links holds a page's other ids to these.
    ANTI JOIN (SELECT item FROM ids WHERE merged_by IS NOT NULL) AS other ON source = other.item
    LEFT JOIN (FROM pages WHERE id IN (SELECT id FROM sources UNION ALL SELECT source FROM fixed))
        AS s ON source = s.item
    LEFT JOIN pages AS t ON target = t.item
)
SELECT numbered.*, candidates.score AS candidate_score, excluded, worth, origin, added
FROM numbered LEFT JOIN candidates USING (source, target)
