-- The tables of the exports, with no rows: what stands for an export that the merchant lacks.
CREATE OR REPLACE TABLE items (item VARCHAR, number INTEGER);
-- One row per product or variant in the catalog. A variant has what it lacks from its parent.
CREATE OR REPLACE TABLE products (
    -- Its place in the catalog, and its id of the kind that the items are, if it has one.
    place BIGINT, item VARCHAR,
    -- Its own ids, and those that it shares with the product's other rows.
    id VARCHAR, sku VARCHAR, variant_id VARCHAR, barcode VARCHAR,
    product_id VARCHAR, handle VARCHAR, group_id VARCHAR,
    -- A key that all rows of one product share. A parent's own row is no variant.
    parent VARCHAR, is_variant BOOLEAN,
    -- Only `url` may be written. A slug is what a URL is taken to end in.
    url VARCHAR, other_urls VARCHAR[], slugs VARCHAR[],
    title VARCHAR, image VARCHAR, category VARCHAR, categories VARCHAR[],
    language VARCHAR, websites VARCHAR[], adult BOOLEAN,
    -- Whether it and its parent are on the site, and whether it, or for a parent any variant, can
    -- be had. NULL where the catalog does not say.
    listed BOOLEAN, stocked BOOLEAN,
    -- Only if they were asked for: further columns, and its text.
    extra VARCHAR[], description VARCHAR, brand VARCHAR, tags VARCHAR
);
CREATE OR REPLACE TABLE pairs (source INTEGER, target INTEGER, score DOUBLE);
CREATE OR REPLACE TABLE order_lines (order_key UBIGINT, item VARCHAR);
CREATE OR REPLACE TABLE vectors (item VARCHAR, vector FLOAT[]);
CREATE OR REPLACE TABLE rules (line BIGINT, action VARCHAR, source VARCHAR, target VARCHAR);
