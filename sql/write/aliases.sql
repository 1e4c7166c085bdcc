-- Writes aliases.parquet to $path: one row per other name that the catalog has for an id of a page.
COPY (
    SELECT item, kind, name FROM aliases SEMI JOIN ids USING (item) ORDER BY ALL
) TO $path (FORMAT parquet, DICTIONARY_SIZE_LIMIT 1000)
