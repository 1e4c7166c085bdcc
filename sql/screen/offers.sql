-- offers: one row per candidate of a page that gets links, by page id. $whole_site.
CREATE OR REPLACE TABLE offers AS
WITH linking AS (
    SELECT id, item FROM pages
    WHERE head OR $whole_site OR item IN (SELECT source FROM rules WHERE action = 'pin')
),
theirs AS (
    SELECT linking.id AS source, target, score FROM pairs JOIN linking ON source = item
)
SELECT source, pages.id AS target, max(score) AS score
FROM theirs JOIN pages ON theirs.target = item
WHERE source <> pages.id
GROUP BY ALL
