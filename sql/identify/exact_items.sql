-- One row per item whose id is among the given pages. Parameter: pages.
SELECT item FROM items SEMI JOIN unnest($pages::VARCHAR[]) AS pages (given) ON item = given
