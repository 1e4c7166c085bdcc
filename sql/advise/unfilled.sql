-- One row: the tail pages that are covered before the spare slots are filled.
SELECT count(*) AS covered
FROM targets LEFT JOIN (SELECT target, count(*) AS links FROM chosen GROUP BY ALL) USING (target)
WHERE coalesce(links, 0) >= need
