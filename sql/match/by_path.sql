-- The keys of a round (see decide.sql): the path with the parameters that name a product, the path
-- alone, and the path in another case or language. The host matters where there are several $hosts.
CREATE OR REPLACE TEMP VIEW known_keys AS
WITH paths AS NOT MATERIALIZED (FROM known_urls WHERE id_query = '' OR id_query LIKE 'variant=%')
SELECT 'query' AS kind, stem || '?' || id_query AS key, id, tier, 0 AS needs
FROM known_urls WHERE id_query <> ''
UNION ALL
SELECT 'url', host || '/' || stem, id, tier, 0 FROM paths
WHERE query = '' AND EXISTS (FROM given_keys WHERE kind = 'url')
UNION ALL SELECT if(query = '', 'path', 'path with query'), stem, id, tier, 0 FROM paths
UNION ALL SELECT 'loose path', locale || '/' || lower(local_stem), id, tier, 0 FROM paths
UNION ALL SELECT 'local path', lower(local_stem), id, tier, 0 FROM paths WHERE locale <> '';
CREATE OR REPLACE TEMP TABLE given_keys AS
WITH given AS MATERIALIZED (FROM given_urls ANTI JOIN export_matches USING (page)),
-- /?p=7 is not the home page.
paths AS MATERIALIZED (FROM given WHERE stem <> '' OR id_query = '')
SELECT page, 1 AS step, 'query' AS kind, stem || '?' || id_query AS key, 0 AS proof
FROM given WHERE id_query <> ''
UNION ALL SELECT page, 2, 'url', host || '/' || stem, 0 FROM paths WHERE $hosts
UNION ALL SELECT page, 3, 'path', stem, 0 FROM paths
UNION ALL SELECT page, 4, 'path with query', stem, 0 FROM paths
UNION ALL SELECT page, 5, 'loose path', locale || '/' || lower(local_stem), 0 FROM paths
UNION ALL SELECT page, 6, 'loose path', '/' || lower(local_stem), 0 FROM paths WHERE locale <> ''
UNION ALL SELECT page, 7, 'local path', lower(local_stem), 0 FROM paths
