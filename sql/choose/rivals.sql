-- Writes the rivals to $path as `Problem` describes them. Only a page's best $links_per_page and its
-- earlier links can ever be chosen. $keeping, $spare_slots.
COPY (
    SELECT
        number AS source, target, worth AS score, earlier.source IS NOT NULL AND $keeping AS kept
    FROM candidates
    ANTI JOIN fixed USING (source, target)
    JOIN sources ON source = id
    LEFT JOIN earlier USING (source, target)
    WHERE $spare_slots = 'best' AND from_head AND NOT to_tail AND excluded IS NULL
        AND (place <= $links_per_page OR kept)
) TO $path (FORMAT parquet, COMPRESSION uncompressed, DICTIONARY_SIZE_LIMIT 0)
