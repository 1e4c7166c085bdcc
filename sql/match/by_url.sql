-- The keys of a round (see decide.sql): the same URL, and then the same path and query. The host
-- matters where there are several $hosts, and the spelling unless $merge_ids.
CREATE OR REPLACE TEMP VIEW known_keys AS
SELECT 'path' AS kind, path || '?' || query AS key, id, tier, 0 AS needs FROM known_urls
UNION ALL
SELECT 'url', host || '/' || path || '?' || query, id, tier, 0 FROM known_urls
WHERE EXISTS (FROM given_keys WHERE kind = 'url')
UNION ALL
SELECT 'spelling', regexp_replace(url, '^[a-zA-Z]+://[^/]*', ''), id, tier, 0 FROM known_urls
WHERE EXISTS (FROM given_keys WHERE kind = 'spelling');
CREATE OR REPLACE TEMP TABLE given_keys AS
WITH given AS MATERIALIZED (FROM given_urls ANTI JOIN export_matches USING (page))
SELECT page, 1 AS step, 'spelling' AS kind, page AS key, 0 AS proof FROM given WHERE NOT $merge_ids
UNION ALL SELECT page, 2, 'url', host || '/' || path || '?' || query, 0 FROM given WHERE $hosts
UNION ALL SELECT page, 3, 'path', path || '?' || query, 0 FROM given
