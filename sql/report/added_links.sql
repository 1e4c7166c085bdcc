-- One row for each of $most links of each of the $origins, at even steps through their pages' ids.
-- A page's links are repeated under each of its ids, and only its own is taken.
SELECT source, target, origin
FROM release_links SEMI JOIN release_pages ON source = item
WHERE list_contains($origins::VARCHAR[], origin)
QUALIFY (row_number() OVER (PARTITION BY origin ORDER BY target, source) - 1)
    % ceil(count(*) OVER (PARTITION BY origin) / $most) = 0
ORDER BY origin, target, source
