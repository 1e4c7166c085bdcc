-- One row per stored candidate that the release's rules and guards judge otherwise.
SELECT source, target, place, excluded FROM release_candidates
EXCEPT
SELECT source, target, place, excluded FROM candidates
