-- One row: whether the exported pages, candidates and applied rules are those of the previous release.
-- A page may go by another of its ids now. Visits matter only if $weighted.
WITH renamed AS (
    SELECT id FROM pages JOIN previous_pages AS old USING (id)
    WHERE pages.exported AND pages.item <> old.item
)
SELECT
    (SELECT sum(hash(id, head, if($weighted, visits, 0))) FROM pages WHERE exported)
    = (SELECT sum(hash(id, head, if($weighted, visits, 0))) FROM previous_pages WHERE exported)
    AND (SELECT count(*) FROM renamed) = (
        SELECT count(DISTINCT id)
        FROM ids SEMI JOIN renamed USING (id) SEMI JOIN previous_ids USING (id, item)
    )
    AND (SELECT sum(hash(source, target, score, excluded::VARCHAR)) FROM candidates)
    IS NOT DISTINCT FROM (SELECT sum(hash(source, target, score, excluded)) FROM previous_candidates)
    AND (SELECT list_sort(list((action, source, target))) FROM rulings WHERE status = 'applied')
    IS NOT DISTINCT FROM
    (SELECT list_sort(list((action, source, target))) FROM previous_rules WHERE status = 'applied')
    AS unchanged
