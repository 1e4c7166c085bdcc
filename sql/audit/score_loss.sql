-- One row if $score_kept is less than $max_score_loss allows. It has nine decimals.
SELECT coalesce($score_kept::DOUBLE, 0) AS kept
WHERE $max_score_loss::DOUBLE IS NOT NULL
    AND ($score_kept::DOUBLE >= 1 - $max_score_loss::DOUBLE - 1e-9) IS NOT TRUE
