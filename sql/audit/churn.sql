-- One row if more than $churn_threshold of the previous release's links are gone. They count by
-- page, so a link that names another variant tonight has stayed.
SELECT earlier_links - kept AS removed, earlier_links, removed / earlier_links AS share
FROM (SELECT count(*) AS kept FROM earlier SEMI JOIN linked USING (source, target)),
    (
        SELECT count(*) AS earlier_links
        FROM previous_links
        ANTI JOIN (FROM previous_ids WHERE merged_by IS NOT NULL) ON source = item
    )
WHERE earlier_links > 0 AND removed / earlier_links > $churn_threshold
