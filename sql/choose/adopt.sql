-- discovery: one row per link that the algorithm chose. prices: one row per head page.
CREATE OR REPLACE TABLE discovery AS
SELECT id AS source, target FROM chosen_links JOIN sources ON source = number;
CREATE OR REPLACE TABLE prices AS
SELECT item, price::DOUBLE AS price
FROM chosen_prices JOIN sources ON source = number JOIN pages USING (id);
