-- Moves the export_doubts to export_cells, one row per entry. Parameter: listed, whether rows are
-- lists, whose entries have a place.
UPDATE export_scanned SET regular = false WHERE rowid IN (FROM export_doubts);
INSERT INTO export_cells BY NAME
SELECT
    part, rowid + shift AS line, source, unnest(targets) AS target,
    unnest(scores)::VARCHAR AS number,
    unnest(if($listed, range(1, len(targets) + 1), NULL)) AS place
FROM export_scanned
WHERE rowid IN (FROM export_doubts)
