-- PostgreSQL. Takes one row per link. No parameters.
COPY {links} (merchant, source, target, rank, score, role) FROM STDIN
