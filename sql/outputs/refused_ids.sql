-- One row per linked id that a format cannot carry, the first five only, with the count of all.
-- $patterns, $reasons: what the format refuses, and why. $refused: the patterns as one.
-- $ignores_case: whether the shop takes `abc` for `ABC`.
WITH ids AS (
    SELECT source AS item FROM output_links UNION SELECT target FROM output_links
),
refused AS (
    SELECT item, min(reason) AS reason
    FROM (FROM ids WHERE regexp_matches(item, $refused::VARCHAR))
    JOIN (SELECT unnest($patterns::VARCHAR[]) AS pattern, unnest($reasons::VARCHAR[]) AS reason)
        ON regexp_matches(item, pattern)
    GROUP BY item
    UNION ALL
    SELECT max(item), 'differs only in case from ''' || min(item) || ''', the same SKU to the shop'
    FROM ids
    WHERE $ignores_case
    GROUP BY lower(item)
    HAVING count(*) > 1
)
SELECT item, reason, count(*) OVER () AS count
FROM refused
ORDER BY item, reason
LIMIT 5
