-- One row: how many candidates between two sampled pages went one way only in the last release, and
-- how many of them go only the other way tonight. No parameters.
SELECT
    count(*) AS candidates,
    count(*) FILTER (forth.new_place IS NULL AND back.new_place IS NOT NULL) AS turned
FROM compared AS forth
LEFT JOIN compared AS back ON back.page = forth.candidate AND back.candidate = forth.page
WHERE forth.old_place IS NOT NULL
    AND back.old_place IS NULL
    AND forth.candidate IN (SELECT item FROM sampled)
