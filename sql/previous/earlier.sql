-- earlier: one row per link of the previous release whose pages still exist, by today's ids.
CREATE OR REPLACE TABLE earlier AS
SELECT s.id AS source, t.id AS target, role
FROM previous_links JOIN ids AS s ON source = s.item JOIN ids AS t ON target = t.item
