-- One row: whether the catalog lacks items that are URLs, and has rows with no id. No parameters.
SELECT
    EXISTS (FROM products) AND EXISTS (
        FROM (FROM items WHERE is_address(item)) ANTI JOIN products USING (item)
    ) AS urls,
    EXISTS (FROM products WHERE item IS NULL) AS nameless
