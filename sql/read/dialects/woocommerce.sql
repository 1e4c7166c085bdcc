-- Applies WooCommerce's rules to export_cells. No parameters.

UPDATE export_cells SET id = without_point(id) WHERE suffix(id, '.0');

-- A variation names its parent by SKU, or as id:123.
UPDATE export_cells SET parent = NULL WHERE NOT contains(coalesce(type, ''), 'variation');
UPDATE export_cells SET parent = 'id:' || trim(parents.id)
FROM (SELECT sku AS parent_sku, id FROM export_cells WHERE parent IS NULL AND id <> '') AS parents
WHERE trim(parent) = trim(parent_sku);
UPDATE export_cells SET kind = 'variant' WHERE parent IS NOT NULL;
-- Its variations say whether a product is in stock.
UPDATE export_cells SET kind = 'parent', stocked1 = NULL, parent = named
FROM (SELECT DISTINCT trim(parent) AS named FROM export_cells)
WHERE kind IS NULL AND named = coalesce('id:' || nullif(trim(id), ''), trim(sku));

-- The export has no URL. WordPress makes a slug of the name, and numbers those that are taken. On a
-- German or Danish site it spells out some letters, where others drop the accent.
UPDATE export_cells SET slug = plain || number, more_slugs = nullif(spelled, plain) || number
FROM (
    SELECT place, plain, spelled, coalesce('-' || nullif(row_number() OVER (
        PARTITION BY plain ORDER BY is_draft, post, place), 1), '') AS number
    FROM (
        SELECT
            place, post, is_draft, slug_of(name) AS plain,
            if(spelled_name = name, NULL, slug_of(spelled_name)) AS spelled
        FROM (
            SELECT
                rowid AS place, try_cast(id AS BIGINT) AS post,
                coalesce(contains(listed1, '-1'), false) AS is_draft,
                lower(nfc_normalize(title)) AS name,
                replace(replace(replace(replace(replace(name,
                    'ä', 'ae'), 'ö', 'oe'), 'ü', 'ue'), 'ø', 'oe'), 'å', 'aa') AS spelled_name
            FROM export_cells
            WHERE slug IS NULL AND NOT contains(coalesce(type, ''), 'variation')
        )
    )
)
WHERE export_cells.rowid = place
