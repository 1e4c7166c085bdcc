-- listed: one row per pair from the main source, with its best score.
CREATE OR REPLACE VIEW listed AS
SELECT source, target, score
FROM numbered_pairs ANTI JOIN duplicate_pairs USING (source, target)
WHERE source <> target
UNION ALL
SELECT source, target, best_score FROM duplicate_pairs WHERE source <> target;
-- offers: one row per candidate of a `linking` page, by page id.
CREATE OR REPLACE VIEW offers AS
SELECT source, target, score, (SELECT origin FROM main_origin) AS origin, false AS added
FROM numbered_pairs JOIN linking ON source = id ANTI JOIN duplicate_pairs USING (source, target)
WHERE source <> target
UNION ALL
SELECT source, target, best_score, (SELECT origin FROM main_origin), false
FROM duplicate_pairs JOIN linking ON source = id
WHERE source <> target
UNION ALL
SELECT *, true FROM added_offers;
