-- numbered_pairs: one row per row of `pairs`, by page id. No parameters.
CREATE OR REPLACE TABLE numbered_pairs AS
SELECT s.id AS source, t.id AS target, score
FROM pairs JOIN ids AS s ON source = s.item LEFT JOIN ids AS t ON target = t.item
