-- Undoes pages_as_items.sql. No parameters.
DROP TABLE items
