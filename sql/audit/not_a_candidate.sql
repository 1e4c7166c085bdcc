-- One row per link, other than a pin, that is no candidate. Or its score is not the candidate's.
SELECT page AS source, link_to AS target, rank, score, candidate_score
FROM named
WHERE (candidate_score IS NULL AND role IS DISTINCT FROM 'pinned')
    OR score IS DISTINCT FROM candidate_score
