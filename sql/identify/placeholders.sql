-- placeholders: one row per key in `claims` that unrelated products share. Their claims are deleted.
-- No parameters.
CREATE OR REPLACE TEMP TABLE placeholders AS
WITH shared AS MATERIALIZED (
    SELECT
        key,
        min(value) AS value,
        count(*) AS size,
        size / (SELECT count(*) FROM products) AS share,
        bool_or(filler) AS filler,
        count(title) > 0 AS titled,
        count(title) = size AND min(title) = max(title) AS one_title,
        -- Their ids hold the group's name, or they also have one URL.
        bool_and(in_id) OR (count(address) = size AND min(address) = max(address)) AS backed
    FROM claims
    GROUP BY key
    HAVING min(item) <> max(item) AND NOT bool_or(certain)
),
titles AS MATERIALIZED (
    SELECT key, title, count(*) OVER (PARTITION BY key) AS titles
    FROM (
        SELECT DISTINCT key, title
        FROM claims SEMI JOIN (FROM shared WHERE NOT (filler OR backed OR one_title)) USING (key)
        WHERE title IS NOT NULL
    )
),
-- A thousand titles show which words nearly every product has.
sampled AS MATERIALIZED (
    SELECT title FROM products WHERE title IS NOT NULL AND EXISTS (FROM titles)
    ORDER BY hash(place) LIMIT 1000
),
words AS MATERIALIZED (
    SELECT key, titles, unnest(list_distinct(regexp_extract_all(lower(title),
        '[\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}]{1,2}|[\pL\pN]+'))) AS word
    FROM (FROM titles UNION ALL SELECT NULL, title, count(*) OVER () FROM sampled)
),
common AS MATERIALIZED (SELECT key, word FROM words GROUP BY key, word, titles HAVING 2 * count(*) > titles),
-- Most titles of one product's variants have a word that most other titles lack.
related AS (
    SELECT key FROM common JOIN shared USING (key)
    WHERE (share > 0.5 OR word NOT IN (SELECT word FROM common WHERE key IS NULL))
        AND NOT regexp_full_match(word, 'the|an?|and|with|for|of|in|mit|und|für|aus|avec|pour|et|en|de'
            || '|la|le|con|para|di|per|met|voor|x|[cm]m|ml|k?g|oz|pack|set|pcs')
)
SELECT key, value, size
FROM shared
WHERE CASE
    WHEN filler THEN true
    WHEN one_title THEN false
    -- No product is most of a shop.
    WHEN share > 0.5 AND size >= 10 THEN true
    WHEN backed THEN false
    WHEN titled THEN key NOT IN (FROM related)
    -- With nothing else to go by, more variants than a product usually has.
    ELSE size > 20 OR (share > 0.2 AND size >= 5)
END;
DELETE FROM claims WHERE key IN (SELECT key FROM placeholders);
