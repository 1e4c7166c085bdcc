-- items, products and rules, with no rows: what stands for an export that the merchant lacks.
CREATE OR REPLACE TABLE items (item VARCHAR);
CREATE OR REPLACE TABLE products (
    item VARCHAR, place BIGINT, title VARCHAR, url VARCHAR, image VARCHAR, category VARCHAR,
    listed BOOLEAN, stocked BOOLEAN
);
CREATE OR REPLACE TABLE rules (line BIGINT, action VARCHAR, source VARCHAR, target VARCHAR);
