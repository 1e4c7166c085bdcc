-- One row per style in which the export spells its numbers. No parameters.
SELECT
    number_style(number) AS style,
    count(*) AS rows,
    min((part, line, number)) FILTER (style LIKE 'either%') AS first,
    max(abs(try_cast(number AS DOUBLE))) AS largest
FROM export_cells
WHERE number IS NOT NULL
GROUP BY style
