-- One row: how much has changed.
SELECT
    (SELECT count(*) FROM changes WHERE change = 'added') AS added,
    (SELECT count(*) FROM changes WHERE change = 'removed') AS removed,
    count(*) FILTER (change = 'gained') AS gained_coverage,
    count(*) FILTER (change = 'lost') AS lost_coverage
FROM coverage_changes
