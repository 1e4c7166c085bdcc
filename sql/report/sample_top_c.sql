-- One row per allowed candidate of the page ids $sources, down to place $most.
SELECT source, target, score
FROM release_candidates
WHERE source IN $sources AND place <= $most
ORDER BY source, place
