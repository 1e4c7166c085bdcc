-- export_matches: one row per page that is an id spelled another way: with its accents composed
-- differently, padded, or as 12.0. The item is NULL if there are several. No parameters.
CREATE OR REPLACE TEMP TABLE export_matches AS
SELECT page, if(count(*) = 1, min(item), NULL) AS item
FROM export_pages
JOIN items ON nfc_normalize(rtrim(item)) = nfc_normalize(
    if(page LIKE '%.0', regexp_replace(page, '^([0-9]+)\.0$', '\1'), page))
GROUP BY page
