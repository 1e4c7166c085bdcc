-- traffic: one row per page with visits. Whole visits and fractions are summed apart, as integers, so
-- that the order of rows cannot change the result. No parameters.
CREATE OR REPLACE TABLE traffic AS
SELECT item, visits, id
FROM (
    SELECT
        id,
        sum(floor(visits)::BIGINT)::DOUBLE
            + sum(((visits - floor(visits)) * pow(2, 62))::BIGINT)::DOUBLE / pow(2, 62) AS visits
    FROM export_rows
    WHERE reason IS NULL
    GROUP BY id
)
JOIN details USING (id)
