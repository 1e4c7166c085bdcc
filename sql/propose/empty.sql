-- The tables that only some sources fill, with no rows. A row of `suggested` is a candidate from
-- another source than the main one, with that source's own score.
CREATE OR REPLACE TABLE duplicate_pairs (source INTEGER, target INTEGER, best_score DOUBLE);
CREATE OR REPLACE TABLE suggested (
    source INTEGER, target INTEGER, score DOUBLE,
    origin ENUM('orders', 'embeddings', 'reverse', 'text')
);
CREATE OR REPLACE TABLE listed_by (id INTEGER, links BIGINT, visits DOUBLE);
CREATE OR REPLACE TABLE added_offers (source INTEGER, target INTEGER, score DOUBLE, origin VARCHAR);
