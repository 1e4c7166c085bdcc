-- One row per page, in order: whether it is a tail page that lacks candidates, and whether it is in
-- the head. $min_inbound, $visits_needed.
SELECT (links < $min_inbound OR listed_by.visits < $visits_needed::DOUBLE) IS TRUE AS lacks, head
FROM pages LEFT JOIN listed_by USING (id)
ORDER BY id
