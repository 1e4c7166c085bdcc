-- Adds one pair per row of export_scan, and fails at an irregular row, an empty cell or a score
-- that is no ordinary number. Parameter: direction.
INSERT INTO pairs
SELECT source, target, to_score(score, $direction)
FROM export_scan
WHERE CASE
    WHEN regular AND abs(score) < 3.4e38 AND source IS NOT NULL AND target IS NOT NULL THEN true
    ELSE error('This row needs care.')
END
