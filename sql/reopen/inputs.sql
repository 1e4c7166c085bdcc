-- The tables that the split starts from, taken from a release and stripped of all conclusions.
CREATE TABLE ids AS
WITH numbered AS (
    SELECT page, exported, (row_number() OVER (ORDER BY NOT exported, first) - 1)::INTEGER AS id
    FROM (SELECT page, min(item) AS first FROM release_ids GROUP BY page)
    JOIN release_pages ON page = item
)
SELECT numbered.id, item, exported, for_sale, merged_by FROM release_ids JOIN numbered USING (page);
CREATE TABLE details AS
SELECT
    ids.id, item, page.exported, page.for_sale, title, url, image, category, categories, language,
    websites, adult, zone
FROM release_pages AS page JOIN ids USING (item);
CREATE TABLE traffic AS SELECT item, visits, ids.id FROM release_pages JOIN ids USING (item);
CREATE TABLE catalog AS SELECT item, url, sku, product_sku, post_id FROM release_ids;
CREATE TABLE aliases AS FROM release_aliases;
CREATE TABLE rules AS SELECT line, action, source, target FROM release_rules;
CREATE TABLE offers AS SELECT source, target, score, origin, added FROM release_candidates;
