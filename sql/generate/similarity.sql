-- One row per generated candidate, in the order in which they were drawn. No parameters.
SELECT 'SKU-' || source AS source, 'SKU-' || target AS target, score
FROM pairs
