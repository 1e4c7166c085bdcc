-- One row per kept pair, and one with no target for an item that has only padding or an empty
-- list. No parameters.
SELECT source, if(reason IS NULL, target, NULL), coalesce(score, 0)::DOUBLE
FROM export_rows
WHERE reason IS NULL OR reason IN ('padding', 'empty list')
