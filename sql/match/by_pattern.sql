-- The keys of a round (see decide.sql): the id that the merchant's $pattern finds.
CREATE OR REPLACE TEMP VIEW known_keys AS
SELECT 'id' AS kind, nfc_normalize(item) AS key, id, tier, 0 AS needs FROM known_ids
UNION ALL SELECT 'loose id', lower(nfc_normalize(item)), id, tier, 0 FROM known_ids
UNION ALL SELECT 'other id', name, id, tier, 0 FROM known_aliases
WHERE kind <> 'url'
    AND NOT (is_short_number(name) AND EXISTS (FROM known_ids WHERE is_short_number(item)));
CREATE OR REPLACE TEMP TABLE given_keys AS
WITH found AS MATERIALIZED (
    SELECT page, decoded(nullif(regexp_extract(page, $pattern, 1), '')) AS key
    FROM export_pages ANTI JOIN export_matches USING (page)
)
SELECT page, 1 AS step, 'id' AS kind, key, 0 AS proof FROM found
UNION ALL SELECT page, 2, 'loose id', lower(key), 0 FROM found
UNION ALL SELECT page, 3, 'other id', key, 0 FROM found
