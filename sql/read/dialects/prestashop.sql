-- Applies PrestaShop's rules to export_cells. A product's URL ends in its id and its rewritten
-- name, and then perhaps its EAN. No parameters.
UPDATE export_cells SET product_id = without_point(product_id) WHERE suffix(product_id, '.0');
UPDATE export_cells SET more_slugs = concat_ws(' ', own, own || '-' || filled(barcode))
FROM (
    SELECT place, id || '-' || coalesce(rewritten, slug_of(name)) AS own
    FROM (
        SELECT
            rowid AS place, trim(product_id) AS id, filled(slug) AS rewritten,
            lower(replace(nfc_normalize(title), '''', ' ')) AS name
        FROM export_cells
    )
)
WHERE export_cells.rowid = place
