-- respelled: one row per id `written` in the catalog or the rules that is no item, and that differs
-- from just one item only in how its accents are composed or in padding. No parameters.
CREATE OR REPLACE TABLE respelled AS
WITH spellings AS (
    SELECT nfc_normalize(rtrim(item)) AS spelling, min(item) AS item
    FROM items
    WHERE strlen(item) <> length(item) OR suffix(item, ' ')
    GROUP BY spelling
    HAVING count(*) = 1
),
named AS (
    SELECT item AS written FROM products
    UNION ALL SELECT unnest([source, target]) FROM rules
)
SELECT DISTINCT written, item
FROM named JOIN spellings ON spelling = nfc_normalize(written)
WHERE written NOT IN (SELECT item FROM items)
