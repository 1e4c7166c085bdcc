-- PostgreSQL. One row per merchant: the release that its links come from. No parameters.
CREATE TABLE IF NOT EXISTS {releases} (
    merchant text PRIMARY KEY,
    release text NOT NULL,
    date date NOT NULL,
    checksum text NOT NULL
)
