-- catalog: no rows, for a merchant without one.
CREATE OR REPLACE TABLE catalog (
    item VARCHAR, title VARCHAR, url VARCHAR, image VARCHAR, category VARCHAR, for_sale BOOLEAN
)
