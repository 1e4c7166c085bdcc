-- Applies Magento's rules to export_cells. No parameters.

-- A store view's row holds what differs there. The default row decides, and gains its URL key.
UPDATE export_cells SET
    problem = if(trim(store_view) <> '', 'store view', NULL),
    more_slugs = view_slugs
FROM (
    SELECT sku AS product, string_agg(slug, ' ' ORDER BY rowid) AS view_slugs
    FROM export_cells
    GROUP BY sku
    HAVING bool_or(trim(store_view) <> '') AND bool_or(trim(concat(store_view)) = '')
)
WHERE sku = product;

-- Stock that is not managed never runs out.
UPDATE export_cells SET stocked1 = NULL, quantity = NULL
WHERE try_cast(managed AS DOUBLE) = 0 AND coalesce(try_cast(managed_by_default AS DOUBLE), 0) = 0;

-- A variation that is not visible by itself is shown on its configurable product's page.
UPDATE export_cells SET
    kind = 'variant', parent = configurable, listed2 = NULL, slug = NULL, more_slugs = NULL
FROM (
    SELECT trim(child) AS child, min(sku) AS configurable
    FROM (
        SELECT sku, unnest(regexp_extract_all(variations, '(?:^|[|,])sku=([^,|]+)', 1)) AS child
        FROM export_cells
    )
    GROUP BY 1
)
WHERE trim(sku) = child AND lower(trim(visibility)) IN ('not visible individually', '1');
UPDATE export_cells SET kind = 'parent', parent = sku
WHERE kind IS NULL AND sku IN (SELECT parent FROM export_cells);
-- These have no quantity of their own.
UPDATE export_cells SET quantity = NULL WHERE type IN ('configurable', 'grouped', 'bundle')
