-- renamed: one row per id that a row of `products` gets in place of its own. It starts with those
-- that differ from just one item only in how their accents are composed, or in padding.
-- entries: one row per row of `products` and id that it has. No parameters.
CREATE OR REPLACE TEMP TABLE renamed AS
WITH spellings AS (
    SELECT nfc_normalize(rtrim(item)) AS spelling, min(item) AS item
    FROM items
    WHERE strlen(item) <> length(item) OR suffix(item, ' ')
    GROUP BY spelling
    HAVING count(*) = 1
)
SELECT place, spellings.item
FROM products JOIN spellings ON spelling = nfc_normalize(products.item)
WHERE products.item NOT IN (SELECT item FROM items);
CREATE OR REPLACE TEMP VIEW entries AS
SELECT products.* REPLACE (coalesce(renamed.item, products.item) AS item)
FROM products LEFT JOIN renamed USING (place)
WHERE coalesce(renamed.item, products.item) IS NOT NULL;
