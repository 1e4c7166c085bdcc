-- offers: one row per candidate of a `linking` page, by page id, with its best score.
CREATE OR REPLACE VIEW offers AS
SELECT source, target, score
FROM numbered_pairs SEMI JOIN linking ON source = id ANTI JOIN duplicate_pairs USING (source, target)
WHERE source <> target
UNION ALL
SELECT source, target, best_score
FROM duplicate_pairs SEMI JOIN linking ON source = id
WHERE source <> target
