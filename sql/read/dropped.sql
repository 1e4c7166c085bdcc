-- One row per sample of a dropped row: the first few for each reason. Parameter: samples.
SELECT reason, sample.part, sample.line, sample.content
FROM (
    SELECT reason, unnest(min(
        {'part': part, 'line': line, 'content': coalesce(left(content, 200), '')}, $samples
    )) AS sample
    FROM export_rows
    WHERE reason IS NOT NULL
    GROUP BY reason
)
ORDER BY ALL
