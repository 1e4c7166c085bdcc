-- One row: whether there is a table of items to match against. No parameters.
SELECT count(*) > 0 AS found FROM information_schema.tables WHERE table_name = 'items'
