-- output_links and output_emptied: the release's rows, by output_names. A source that has no name is
-- not in the shop, and is left out. No parameters.
CREATE OR REPLACE TEMP TABLE output_sources AS
SELECT item, source AS name FROM output_names WHERE source IS NOT NULL
UNION
SELECT item, own FROM output_names WHERE own IS NOT NULL;
CREATE OR REPLACE TEMP TABLE output_translated AS
SELECT source, target, row_number() OVER (PARTITION BY source ORDER BY rank, target) AS rank
FROM (
    SELECT s.name AS source, t.target, min(rank) AS rank
    FROM links
    JOIN output_sources AS s ON links.source = s.item
    JOIN output_names AS t ON links.target = t.item
    WHERE s.name <> t.source
    GROUP BY s.name, t.target
);
CREATE OR REPLACE TEMP VIEW output_links AS FROM output_translated;
CREATE OR REPLACE TEMP VIEW output_emptied AS
SELECT name AS item FROM emptied JOIN output_sources USING (item);
