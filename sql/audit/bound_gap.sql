-- One row if $covered is below $coverage_threshold of the $bound.
SELECT $covered AS covered, $bound AS bound
WHERE $bound > 0 AND $covered / $bound < $coverage_threshold
