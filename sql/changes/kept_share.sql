-- One row: the share that is kept of the earlier links that are still allowed candidates.
-- Where $spare_slots is 'tail', only those from the head to the tail count.
SELECT count(linked.source) / nullif(count(*), 0) AS kept_share
FROM earlier
JOIN candidates USING (source, target)
LEFT JOIN linked USING (source, target)
WHERE (candidates.to_tail OR $spare_slots = 'best') AND candidates.excluded IS NULL AND NOT renamed
