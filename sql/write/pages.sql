-- Writes pages.parquet to $path: one row per page.
COPY (
    SELECT
        item, visits, head, inbound, covered, id, inbound_visits, top_c_inbound, top_c_covered,
        candidates, reason, for_sale, title, url, image, category,
        exported, categories, language, websites, adult, zone
    FROM pages JOIN page_figures USING (id)
    ORDER BY id
) TO $path (FORMAT parquet, DICTIONARY_SIZE_LIMIT 1000)
