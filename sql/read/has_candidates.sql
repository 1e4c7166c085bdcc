-- One row: whether any pair is of two different items. No parameters.
SELECT count(*) > 0 AS found FROM (FROM pairs WHERE source <> target AND target >= 0 LIMIT 1)
