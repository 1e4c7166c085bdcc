-- Writes links.parquet to $path: one row per link, by source and rank.
COPY (
    SELECT s.item AS source, t.item AS target, rank, score, role, origin::VARCHAR AS origin
    FROM ranked JOIN pages AS s ON source = s.id JOIN pages AS t ON target = t.id
    ORDER BY s.id, rank
) TO $path (FORMAT parquet, DICTIONARY_SIZE_LIMIT 1000)
