-- The keys of a round (see decide.sql): an id that is spelled another way, with its accents composed
-- differently, padded or as 12.0, and then the catalog's ids of other kinds. No parameters.
CREATE OR REPLACE TEMP VIEW known_keys AS
SELECT 'id' AS kind, nfc_normalize(rtrim(item)) AS key, id, tier, 0 AS needs FROM known_ids
UNION ALL
SELECT 'other id', name, id, tier, 0
FROM known_aliases
-- Short numbers of two kinds collide: variant 104 is not product 104.
WHERE kind = 'id'
    AND NOT (is_short_number(name) AND EXISTS (FROM known_ids WHERE is_short_number(item)));
CREATE OR REPLACE TEMP TABLE given_keys AS
WITH given AS MATERIALIZED (
    SELECT page, nfc_normalize(without_point(page)) AS key, 1 AS step FROM export_pages
    UNION ALL
    -- Shopify's sales channels report shopify_US_<product>_<variant>.
    SELECT page, split_part(page, '_', place), 2 * place
    FROM export_pages, (VALUES (3), (4)) AS places (place)
    WHERE prefix(page, 'shopify_')
)
SELECT page, step, 'id' AS kind, key, 0 AS proof FROM given
UNION ALL SELECT page, step + 1, 'other id', key, 0 FROM given;
