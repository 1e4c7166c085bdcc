-- Writes links.parquet to $path: one row per link and id of its page, by source and rank.
COPY (
    SELECT s.item AS source, t.item AS target, rank, score, role, origin
    FROM ranked JOIN ids AS s ON source = s.id JOIN pages AS t ON target = t.id
    ORDER BY s.item, rank
) TO $path (FORMAT parquet, DICTIONARY_SIZE_LIMIT 1000)
