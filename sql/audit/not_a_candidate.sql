-- One row per link, other than a pin, that is no candidate, or whose score is not its candidate's.
SELECT source, target, rank, score, candidate_score
FROM linked
WHERE (candidate_score IS NULL AND role IS DISTINCT FROM 'pinned')
    OR score IS DISTINCT FROM candidate_score
