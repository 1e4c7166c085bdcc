-- PostgreSQL. One row per live link, of every merchant. No parameters.
CREATE TABLE IF NOT EXISTS {links} (
    merchant text NOT NULL,
    source text NOT NULL,
    target text NOT NULL,
    rank integer NOT NULL,
    score double precision,
    role text NOT NULL,
    PRIMARY KEY (merchant, source, rank)
)
