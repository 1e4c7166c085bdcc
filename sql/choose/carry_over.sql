-- chosen and prices, as the previous release had them.
CREATE OR REPLACE TABLE chosen AS
SELECT source, target, role FROM earlier WHERE role IN ('discovery', 'fill');
CREATE OR REPLACE TABLE prices AS SELECT id, price FROM previous_certificate JOIN previous_pages USING (item);
