-- One row: the share that is kept of the earlier links that are still head-to-tail candidates.
SELECT count(linked.source) / nullif(count(*), 0) AS kept_share
FROM earlier
JOIN candidates USING (source, target)
LEFT JOIN linked USING (source, target)
WHERE candidates.to_tail AND candidates.excluded IS NULL
