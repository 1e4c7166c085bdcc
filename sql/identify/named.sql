-- named: one row per id among the items or in the catalog. `for_sale` is NULL where the catalog lacks
-- it. bonds: one row per id and `anchor` that it shares a page with, with no rows yet. No parameters.
CREATE OR REPLACE TEMP TABLE named AS
SELECT item, items.item IS NOT NULL AS exported, for_sale, is_variant
FROM items FULL JOIN catalog USING (item);
CREATE OR REPLACE TEMP TABLE bonds (node BIGINT, anchor BIGINT, reason VARCHAR);
