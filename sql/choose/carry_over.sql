-- discovery and prices, as the previous release had them.
CREATE OR REPLACE TABLE discovery AS SELECT source, target FROM earlier WHERE role = 'discovery';
CREATE OR REPLACE TABLE prices AS SELECT item, price FROM previous_certificate;
