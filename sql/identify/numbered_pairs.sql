-- numbered_pairs: one row per row of `pairs`, by page id. No parameters.
CREATE OR REPLACE TABLE numbered_pairs AS
-- With a row for no target both joins are inner ones, which index an array instead of hashing.
WITH numbers AS MATERIALIZED (
    SELECT number, id FROM items JOIN ids USING (item) WHERE number IS NOT NULL
    UNION ALL
    SELECT -1, NULL
)
SELECT s.id AS source, t.id AS target, score
FROM pairs JOIN numbers AS s ON source = s.number JOIN numbers AS t ON target = t.number
