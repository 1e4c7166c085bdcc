-- One row if `pairs` is a view.
SELECT view_name FROM duckdb_views() WHERE view_name = 'pairs'
