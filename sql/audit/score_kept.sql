-- One row if $score_kept is below $least, and no $max_score_loss says that this is wanted.
SELECT $score_kept::DOUBLE AS kept
WHERE $max_score_loss::DOUBLE IS NULL AND $score_kept::DOUBLE < $least::DOUBLE
