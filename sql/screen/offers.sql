-- offers: one row per candidate of a `linking` page, by page id.
CREATE OR REPLACE VIEW offers AS
WITH theirs AS (
    SELECT id, target, score
    FROM pairs JOIN linking ON source = item ANTI JOIN surplus USING (source, target)
    UNION ALL
    SELECT id, target, best_score FROM surplus JOIN linking ON source = item WHERE reason = 'repeat'
)
SELECT theirs.id AS source, pages.id AS target, score FROM theirs JOIN pages ON target = item
