-- Writes candidates.parquet to $path: one row per candidate of a page that gets links, by page id.
COPY (
    SELECT source, target, score, place, excluded, origin, added FROM candidates
) TO $path (FORMAT parquet, DICTIONARY_SIZE_LIMIT 1000)
