-- An empty catalog. No parameters.
CREATE OR REPLACE TABLE catalog (
    item VARCHAR, title VARCHAR, url VARCHAR, image VARCHAR, category VARCHAR,
        for_sale BOOLEAN NOT NULL
)
