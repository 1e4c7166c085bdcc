-- Adds one pair per row of export_scan, and fails at any row that judge_pairs would not keep as it
-- is. Parameters: direction, verbatim.
INSERT INTO pairs
SELECT source, target, to_score(score, $direction)
FROM export_scan
WHERE CASE
    WHEN abs(score) < 3.4e38
        AND tidy_id(source, $verbatim) = source AND tidy_id(target, $verbatim) = target
        AND NOT (is_ruined(source) OR is_ruined(target) OR is_padding(target))
        AND greatest(strlen(source), strlen(target)) <= 4096
        THEN true
    ELSE error('This row needs care.')
END
