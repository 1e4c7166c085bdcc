-- One pair per row of export_scan. It fails at an irregular row, or at a score that is no ordinary
-- number. Parameter: direction.
SELECT source, target, to_score(score, $direction) AS score
FROM export_scan
WHERE CASE WHEN regular AND abs(score) < 3.4e38 THEN true ELSE error('This row needs care.') END
