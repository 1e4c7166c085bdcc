-- Writes the edges to $path as `Problem` describes them. $stability.
COPY (
    SELECT
        number AS source,
        target,
        earlier.source IS NOT NULL AND $stability::DOUBLE > 0 AS kept,
        weight(score, kept, $stability::DOUBLE) AS weight,
        targets.edges AS candidates,
        need,
        need_visits
    FROM edges
    JOIN sources ON source = id
    JOIN targets USING (target)
    LEFT JOIN earlier USING (source, target)
) TO $path (FORMAT parquet, COMPRESSION uncompressed, DICTIONARY_SIZE_LIMIT 0)
