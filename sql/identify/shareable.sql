-- One row: which kinds of bond there can be at all, so that the others are not looked for.
-- No parameters.
SELECT
    EXISTS (FROM named WHERE strlen(item) <> length(item) OR is_address(item)) AS spelling,
    EXISTS (FROM products WHERE parent IS NOT NULL) AS variant,
    EXISTS (FROM products WHERE url IS NOT NULL) AS url
