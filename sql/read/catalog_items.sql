-- Makes items of the catalog's ids, where no other export names any. No parameters.
INSERT INTO items (item) SELECT DISTINCT item FROM products WHERE item IS NOT NULL
