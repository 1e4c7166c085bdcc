-- edges: one row per allowed head-to-tail candidate that is still to be decided.
CREATE OR REPLACE TABLE edges AS
SELECT source, target, score, number, visits
FROM candidates
JOIN sources ON source = id
ANTI JOIN fixed USING (source, target)
WHERE to_tail AND excluded IS NULL
