-- One row: whether the catalog's ids of two kinds mostly differ. No parameters.
SELECT coalesce(avg((item <> rival)::INTEGER) > 0.5, false) AS differ FROM export_fields
