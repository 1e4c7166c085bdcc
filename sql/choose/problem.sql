-- Writes the edges to $path as `Problem` describes them. $keeping: whether earlier links count.
COPY (
    SELECT
        number AS source,
        target,
        score,
        earlier.source IS NOT NULL AND $keeping AS kept,
        targets.edges AS candidates,
        need,
        need_visits
    FROM edges
    JOIN sources ON source = id
    JOIN targets USING (target)
    LEFT JOIN earlier USING (source, target)
) TO $path (FORMAT parquet, COMPRESSION uncompressed, DICTIONARY_SIZE_LIMIT 0)
