-- One row: whether the pages, candidates and applied rules are those of the previous release.
-- Visits matter only if $weighted.
SELECT
    (SELECT sum(hash(id, item, head, if($weighted, visits, 0))) FROM pages)
    = (SELECT sum(hash(id, item, head, if($weighted, visits, 0))) FROM previous_pages)
    AND (SELECT sum(hash(source, target, score, excluded)) FROM candidates)
    IS NOT DISTINCT FROM (SELECT sum(hash(source, target, score, excluded)) FROM previous_candidates)
    AND (SELECT sum(hash(action, source, target)) FROM rulings WHERE status = 'applied')
    IS NOT DISTINCT FROM
    (SELECT sum(hash(action, source, target)) FROM previous_rules WHERE status = 'applied')
    AS unchanged
