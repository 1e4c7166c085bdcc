-- One row per value of each yes-or-no column of the catalog, with where it first is. No parameters.
SELECT role, value, min((part, line)) AS first
FROM (
    SELECT part, line, listed1, listed2, listed3, stocked1, stocked2
    FROM export_fields
    WHERE problem IS NULL
) UNPIVOT (value FOR role IN (listed1, listed2, listed3, stocked1, stocked2))
WHERE trim(value) <> ''
GROUP BY role, value
ORDER BY first, role
