-- One row per origin that added candidates have.
SELECT DISTINCT origin FROM release_candidates WHERE added
