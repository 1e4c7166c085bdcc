-- One row if $covered is above $estimate, which no valid table can be.
SELECT $covered AS covered, $estimate AS estimate WHERE $covered > $estimate
