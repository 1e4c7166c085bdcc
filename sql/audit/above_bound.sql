-- One row if $covered is above the $bound that the certificate proves.
SELECT $covered AS covered, $bound AS bound WHERE $covered > $bound
