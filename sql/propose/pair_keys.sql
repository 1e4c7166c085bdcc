-- One row per pair of two pages, as one number. Only those of the $slice-th of $slices are taken.
SELECT source::BIGINT * 4294967296 + target AS key
FROM numbered_pairs
WHERE source <> target AND ($slices = 1 OR source % $slices = $slice)
