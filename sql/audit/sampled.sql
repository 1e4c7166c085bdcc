-- sampled: one row per page whose candidates are compared. They are at most $pages of the last
-- release's head pages, taken at even steps. One that has moved to the tail has no candidates to show.
CREATE OR REPLACE TEMP TABLE sampled AS
SELECT item, old_id, id FROM earlier_head WHERE head IS NOT FALSE AND whole
QUALIFY (row_number() OVER (ORDER BY old_id) - 1) % ceil(count(*) OVER () / $pages) = 0
