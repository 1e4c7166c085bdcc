-- One row per link, every page's first before any page's second. No parameters.
SELECT source, target FROM links ORDER BY rank, source
