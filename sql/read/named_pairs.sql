-- One row per row of `pairs`, with its ids as text, in the order of reading. No parameters.
SELECT s.item AS source, t.item AS target, score
FROM pairs JOIN items AS s ON source = s.number LEFT JOIN items AS t ON target = t.number
ORDER BY pairs.rowid
