-- roots: one row per id that has a bond, with the lowest id that it is known to share a page with.
-- No parameters.
CREATE OR REPLACE TEMP TABLE roots AS
SELECT
    node,
    min(anchor) AS root,
    coalesce(min(anchor) FILTER (reason = 'spelling'), node) AS spelling,
    bool_or(reason = 'variant') AS has_parent
FROM bonds GROUP BY node
