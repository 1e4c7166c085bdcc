-- Ends a round of matching. A round makes given_keys, under which a page is looked up step by step,
-- and known_keys, which lead to a product if the page has the `proof` that they need. This adds to
-- export_matches one row per page, from the first step at which it leads anywhere. No parameters.
INSERT INTO export_matches
WITH steps AS MATERIALIZED (
    SELECT page, kind, 3 * step + tier AS place, min(lowest) AS lowest, max(highest) AS highest
    FROM given_keys
    -- A key that many pages share is reduced to two of them first, which is enough to see that.
    JOIN (
        SELECT kind, key, tier, needs, min(id) AS lowest, max(id) AS highest
        FROM known_keys SEMI JOIN given_keys USING (kind, key)
        GROUP BY kind, key, tier, needs
    ) USING (kind, key)
    WHERE proof >= needs
    GROUP BY page, kind, place
)
SELECT page, if(lowest = highest, lowest, NULL), (lowest <> highest) IS TRUE, kind
FROM steps
SEMI JOIN (SELECT page, min(place) AS place FROM steps GROUP BY page) USING (page, place)
