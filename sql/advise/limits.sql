-- One row: the most pins that any page has, and the longest list of candidates.
SELECT
    (
        SELECT coalesce(max(pins), 0)
        FROM (SELECT count(DISTINCT target) AS pins FROM rules WHERE action = 'pin' GROUP BY source)
    ) AS pins,
    (SELECT coalesce(max(place), 0) FROM candidates) AS longest
