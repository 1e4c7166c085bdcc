-- export_pages: one row per id or URL in the rules, orders or embeddings that is no page's very id.
-- No parameters.
CREATE OR REPLACE TEMP TABLE export_pages AS
SELECT DISTINCT page
FROM (
    SELECT unnest([source, target]) AS page FROM rules
    UNION ALL SELECT item FROM order_lines
    UNION ALL SELECT item FROM vectors
)
ANTI JOIN ids ON page = item
WHERE page IS NOT NULL
