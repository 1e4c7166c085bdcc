-- One row: whether the traffic is mostly given by exact id. No parameters.
SELECT count(item) > count(page) AS mostly_ids FROM export_rows
