-- Writes links.parquet to $path: one row per link and id of its page, by source and rank.
COPY (
    WITH named AS (
        SELECT id, item, row_number() OVER (ORDER BY item) AS place
        FROM ids WHERE id IN (SELECT source FROM ranked)
    )
    SELECT s.item AS source, t.item AS target, rank, score, role, origin::VARCHAR AS origin
    FROM ranked JOIN named AS s ON source = s.id JOIN pages AS t ON target = t.id
    ORDER BY s.place, rank
) TO $path (FORMAT parquet, DICTIONARY_SIZE_LIMIT 1000)
