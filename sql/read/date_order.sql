-- One row: of the dates that end with the year, how many there are, and what shows their order.
SELECT
    count(*) AS dates,
    coalesce(bool_or(parts[1]::INTEGER > 12 OR contains(day[:6], '.')), false) AS day_first,
    coalesce(bool_or(parts[2]::INTEGER > 12), false) AS month_first
FROM (
    SELECT day, regexp_extract_all(day, '[0-9]+') AS parts
    FROM export_cells WHERE regexp_matches(day, '^[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{2}')
)
