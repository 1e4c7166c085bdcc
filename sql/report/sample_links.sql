-- One row per link of the items $sources, down to rank $most.
SELECT source, target, score, role, origin
FROM release_links
WHERE source IN $sources AND rank <= $most
ORDER BY source, rank
