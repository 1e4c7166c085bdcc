-- One row: the sizes of head and tail, and whether the guards have anything to go by.
-- $guard_language, $guard_website, $guard_adult.
SELECT
    count(*) FILTER (head) AS head_pages,
    count(*) FILTER (NOT head) AS tail_pages,
    count(*) FILTER (NOT exported) AS unexported_pages,
    round(fsum(visits), 6) AS visits,
    count(category) AS categorised,
    min(zone) <> max(zone)
        OR ($guard_language AND count(language) > 0)
        OR ($guard_website AND count(websites) > 0)
        OR $guard_adult AS guarded
FROM pages
