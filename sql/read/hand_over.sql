-- Marks stretches of a part's lines as not DuckDB's to read. Each runs from a start up to a stop,
-- and one without a stop to the end. Parameters: part, and starts and stops as numbers with commas.
UPDATE export_scanned SET regular = false
WHERE part = $part AND regular AND rowid + shift IN (
    SELECT unnest(range(start::BIGINT, coalesce(
        try_cast(stop AS BIGINT),
        (SELECT count(*) + 1 FROM export_scanned WHERE part = $part)
    )))
    FROM (SELECT unnest(string_split($starts, ',')) AS start,
        unnest(string_split($stops, ',')) AS stop)
)
