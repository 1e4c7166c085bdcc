-- One row if more than $churn_threshold of the previous release's links are gone.
SELECT removed, earlier_links, removed / earlier_links AS share
FROM (SELECT count(*) AS removed FROM changes WHERE change = 'removed'),
    (SELECT count(*) AS earlier_links FROM previous_links)
WHERE earlier_links > 0 AND removed / earlier_links > $churn_threshold
