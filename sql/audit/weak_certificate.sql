-- One row if the $bound is above the $estimate, which trivial prices already prove.
SELECT $bound AS bound, $estimate AS estimate WHERE $bound > $estimate
