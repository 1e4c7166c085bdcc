-- One row: the links added and removed.
SELECT count(*) FILTER (change = 'added') AS added, count(*) FILTER (change = 'removed') AS removed
FROM changes
