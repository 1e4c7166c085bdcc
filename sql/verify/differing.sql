-- One row per row that is in only one of `written` and `expected`, the first only, with the count.
SELECT count(*) OVER () AS count, *
FROM ((FROM written EXCEPT ALL FROM expected) UNION ALL (FROM expected EXCEPT ALL FROM written))
ORDER BY ALL
LIMIT 1
