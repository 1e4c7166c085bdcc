-- One row per mark that parts some target into several items, and that no source has. There are
-- none unless each source has one row, as in a table of lists. No parameters.
WITH pieces AS (
    SELECT mark, item, unnest(string_split(item, mark)) AS piece
    FROM items, unnest(['|', ';', ',', ' ']) AS marks (mark)
    WHERE contains(item, mark)
),
lists AS (
    SELECT mark, pieces.item
    FROM pieces LEFT JOIN items ON items.item = trim(piece)
    GROUP BY ALL
    HAVING count(items.item) > 1
)
SELECT mark
FROM lists
WHERE (SELECT count(*) = count(DISTINCT source) FROM pairs)
GROUP BY mark
HAVING NOT EXISTS (FROM items SEMI JOIN pairs ON number = source WHERE contains(item, mark))
ORDER BY count(*) DESC, mark
