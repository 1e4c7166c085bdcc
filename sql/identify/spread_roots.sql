-- Passes the lowest root along each bond. One row: how many roots that changed. No parameters.
UPDATE roots SET root = lowest
FROM (
    SELECT node, min(root) AS lowest
    FROM bonds
    JOIN (SELECT anchor, min(root) AS root FROM bonds JOIN roots USING (node) GROUP BY anchor)
        USING (anchor)
    GROUP BY node
) AS found
WHERE roots.node = found.node AND lowest < root
