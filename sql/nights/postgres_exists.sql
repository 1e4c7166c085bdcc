-- PostgreSQL. One row: whether a table exists. Parameter: name, quoted.
SELECT to_regclass(%(name)s) IS NOT NULL
