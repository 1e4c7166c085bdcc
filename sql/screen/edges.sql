-- edges: one row per allowed head-to-tail candidate that is still to be decided.
CREATE OR REPLACE VIEW edges AS
SELECT source, target, worth AS score FROM candidates
ANTI JOIN fixed USING (source, target)
WHERE to_tail AND excluded IS NULL
