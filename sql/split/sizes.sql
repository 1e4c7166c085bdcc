-- One row: the sizes of head and tail.
SELECT
    count(*) FILTER (head) AS head_pages,
    count(*) FILTER (NOT head) AS tail_pages,
    round(fsum(visits), 6) AS visits,
    count(category) AS categorised
FROM pages
