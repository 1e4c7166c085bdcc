-- One pair per entry of the regular rows of export_scanned. Parameter: direction.
SELECT source, target, to_score(value, $direction)
FROM (
    SELECT
        source, unnest(targets) AS target,
        unnest(coalesce(scores, range(1, len(targets) + 1)::DOUBLE[])) AS value
    FROM export_scanned
    WHERE regular
)
