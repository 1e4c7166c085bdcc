-- One row if $covered is below $coverage_threshold of the $estimate.
SELECT $covered AS covered, $estimate AS estimate, $bound AS bound
WHERE $estimate > 0 AND $covered / $estimate < $coverage_threshold
