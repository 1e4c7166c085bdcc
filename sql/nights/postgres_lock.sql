-- PostgreSQL. Lets one transaction at a time create the tables. Parameter: table.
SELECT pg_advisory_xact_lock(hashtext('recsub'), hashtext(%(table)s))
