-- One row: how the catalog matches the items, with examples for messages. An item counts as matched
-- if any id of its page does. No parameters.
WITH lacking AS MATERIALIZED (
    SELECT item FROM ids ANTI JOIN catalog USING (item)
    WHERE id NOT IN (
        SELECT id FROM ids SEMI JOIN catalog USING (item)
        WHERE id IN (SELECT id FROM ids WHERE merged_by IS NOT NULL)
    )
)
SELECT
    (SELECT count(*) FROM items) AS items,
    (SELECT count(*) FROM items) - count(*) AS matched,
    min(item) AS missing,
    (SELECT count(*) FROM catalog) AS products,
    (SELECT left(min(item), 120) FROM catalog) AS product
FROM lacking
