-- Writes to $path one row per page, in order, with its texts.
COPY (
    SELECT id, title, category, description, brand, tags
    FROM pages LEFT JOIN page_texts USING (id)
    ORDER BY id
) TO $path (FORMAT parquet, ROW_GROUP_SIZE 8192)
