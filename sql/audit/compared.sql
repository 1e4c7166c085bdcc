-- compared: one row per candidate of a sampled page, in the last release or tonight, with its place
-- and score in each. Those that a rule, a guard or the catalog excludes count too, and added ones
-- do not, so that this is the export alone. Past a page's best $depth, only candidates that are
-- sampled pages are kept.
CREATE OR REPLACE TEMP TABLE compared AS
WITH stored AS (
    SELECT s.item AS page, t.item AS candidate, max(score) AS score, min(target) AS target
    FROM earlier_candidates
    JOIN (FROM successors SEMI JOIN sampled USING (item)) AS s ON source = s.old_id
    JOIN successors AS t ON target = t.old_id
    WHERE NOT added AND s.item <> t.item
    GROUP BY page, candidate
),
old AS (
    SELECT
        page,
        candidate,
        score AS old_score,
        row_number() OVER (PARTITION BY page ORDER BY score DESC, target) AS old_place
    FROM stored
    QUALIFY old_place <= $depth OR candidate IN (SELECT item FROM sampled)
),
new AS (
    SELECT
        s.item AS page,
        t.item AS candidate,
        score AS new_score,
        row_number() OVER (PARTITION BY source ORDER BY score DESC, target) AS new_place
    FROM candidates
    JOIN sampled AS s ON source = s.id
    JOIN pages AS t ON target = t.id
    WHERE NOT added
    QUALIFY new_place <= $depth OR t.item IN (SELECT item FROM sampled)
)
FROM old FULL JOIN new USING (page, candidate)
