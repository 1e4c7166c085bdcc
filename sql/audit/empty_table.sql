-- One row if there is no link at all.
SELECT count(*) AS links FROM linked HAVING count(*) = 0
