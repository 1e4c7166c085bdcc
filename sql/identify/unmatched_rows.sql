-- One row: how many rows of the table named $rows have an item that is no page's, and one that is.
SELECT count(*) AS unmatched, (SELECT min(item) FROM ids) AS item
FROM query_table($rows) ANTI JOIN ids USING (item)
