-- export_matches, with no rows yet. It gets one for each of export_pages that leads anywhere, with
-- the `kind` of key that did it. `id` is NULL if it leads to `several` pages, or to a product that
-- is no page. No parameters.
CREATE OR REPLACE TEMP TABLE export_matches (page VARCHAR, id INTEGER, several BOOLEAN, kind VARCHAR);
-- Where a key leads to several products, those of the lowest `tier` count.
CREATE OR REPLACE TEMP VIEW known_ids AS SELECT id, item, if(exported, 0, 1) AS tier FROM ids;
CREATE OR REPLACE TEMP VIEW known_aliases AS
SELECT id, coalesce(tier, 2) AS tier, kind, name FROM aliases LEFT JOIN known_ids USING (item);
