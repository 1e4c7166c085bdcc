-- One row per allowed candidate of the page ids $sources that is not added, down to place $most.
SELECT source, target, score
FROM release_candidates
WHERE source IN $sources AND place <= $most AND NOT added
ORDER BY source, place
