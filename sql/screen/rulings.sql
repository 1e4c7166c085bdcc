-- rulings: one row per rule, with page ids and whether it is `applied`, or why not.
CREATE OR REPLACE TABLE rulings AS
SELECT
    line,
    action,
    source,
    target,
    s.id AS source_id,
    t.id AS target_id,
    CASE
        WHEN source IS NOT NULL AND s.id IS NULL THEN 'unknown_source'
        WHEN target IS NOT NULL AND t.id IS NULL THEN 'unknown_target'
        WHEN action = 'pin' AND NOT t.for_sale THEN 'not_for_sale'
        ELSE 'applied'
    END AS status
FROM rules
LEFT JOIN pages AS s ON source = s.item
LEFT JOIN pages AS t ON target = t.item
