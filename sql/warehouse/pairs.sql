-- One row per pair as it was read, by item, self pairs and repeats included.
SELECT s.item AS source, t.item AS target, score
FROM numbered_pairs JOIN pages AS s ON source = s.id LEFT JOIN pages AS t ON target = t.id
