-- One row per link whose origin is not its candidate's, and per added candidate that does not score
-- below all of its page's own.
SELECT s.id AS source, t.id AS target
FROM release_links AS link
JOIN pages AS s ON link.source = s.item
JOIN pages AS t ON link.target = t.item
LEFT JOIN candidates ON candidates.source = s.id AND candidates.target = t.id
WHERE link.origin IS DISTINCT FROM candidates.origin::VARCHAR
UNION ALL
SELECT source, target
FROM candidates
JOIN (SELECT source, min(score) AS lowest FROM candidates WHERE NOT added GROUP BY source)
    USING (source)
WHERE added AND score >= lowest
