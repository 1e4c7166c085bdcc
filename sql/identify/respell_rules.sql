-- Gives the ids in rules the spelling of the items that they stand for. No parameters.
UPDATE export_rows SET source = item
FROM export_spellings
WHERE spelling = nfc_normalize(source) AND source NOT IN (SELECT item FROM items);
UPDATE export_rows SET target = item
FROM export_spellings
WHERE spelling = nfc_normalize(target) AND target NOT IN (SELECT item FROM items)
