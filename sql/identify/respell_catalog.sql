-- Gives a catalog's id the spelling of the item that it stands for. No parameters.
UPDATE export_ids SET item = export_spellings.item
FROM export_spellings
WHERE spelling = nfc_normalize(export_ids.item) AND export_ids.item NOT IN (SELECT item FROM items)
