-- One row per linked id that PostgreSQL cannot store, the first five only, with the count of all.
-- $longest: the most bytes of a source, which is part of the table's key.
WITH refused AS (
    SELECT source AS item, 'has ' || strlen(source) || ' bytes, expected at most ' || $longest
    FROM links WHERE strlen(source) > $longest
    UNION
    SELECT item, 'has a NUL character'
    FROM (SELECT unnest([source, target]) AS item FROM links) WHERE contains(item, chr(0))
)
SELECT if(length(item) > 60, item[:60] || '...', item) AS start, reason, count(*) OVER () AS count
FROM refused AS named(item, reason)
ORDER BY item, reason
LIMIT 5
