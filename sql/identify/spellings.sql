-- export_spellings: one row per way of spelling an item whose id has accents or is padded
-- with spaces, which other files may write differently. Look up nfc_normalize(id). No parameters.
CREATE OR REPLACE TEMP TABLE export_spellings AS
SELECT nfc_normalize(rtrim(item)) AS spelling, min(item) AS item
FROM items
WHERE strlen(item) <> length(item) OR suffix(item, ' ')
GROUP BY spelling
HAVING count(*) = 1
