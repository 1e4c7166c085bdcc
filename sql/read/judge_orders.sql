-- export_rows: one row per row of the orders, with the reason if it is dropped, and never its
-- content. With $days, only so many days count, up to the newest order's. $verbatim, $day_first.
CREATE OR REPLACE TEMP TABLE export_rows AS
WITH days AS MATERIALIZED (
    SELECT day, CASE
        WHEN regexp_full_match(day, '[0-9]{8}') THEN try_strptime(day, '%Y%m%d')
        -- Seconds since 1970, or thousandths or millionths of them.
        WHEN regexp_full_match(day, '([0-9]{10}|[0-9]{13}|[0-9]{16})(\.[0-9]*)?')
            THEN make_timestamp(day[:10]::BIGINT * 1000000)
        WHEN regexp_matches(day, '^[0-9]{4}') THEN try_strptime(plain, '%Y-%m-%d')
        WHEN $day_first THEN try_strptime(plain, ['%d-%m-%y', '%d-%m-%Y'])
        ELSE try_strptime(plain, ['%m-%d-%y', '%m-%d-%Y'])
    END::DATE AS date
    FROM (
        SELECT DISTINCT day, translate(regexp_extract(day, '^[-/.0-9]+'), '/.', '--') AS plain
        FROM export_cells WHERE day IS NOT NULL
    )
),
tidied AS (
    SELECT
        part, line, problem, day,
        (md5_number(without_point(tidy_basket)) >> 64)::UBIGINT AS order_key,
        tidy_basket IS NULL AS orphan,
        without_point(tidy_item) AS item
    FROM (
        SELECT *, tidy_id(basket, false) AS tidy_basket, tidy_id(id, $verbatim) AS tidy_item
        FROM export_cells
    )
),
-- Some exports give an order's date on its first row only.
dated AS (SELECT order_key, max(date) AS date FROM tidied JOIN days USING (day) GROUP BY order_key)
SELECT
    part, line, order_key, item, NULL::VARCHAR AS content,
    CASE
        WHEN problem IS NOT NULL THEN problem
        WHEN item IS NULL OR is_padding(item) OR item = '(not set)' THEN 'no id'
        WHEN orphan THEN 'no order'
        WHEN is_ruined(item) THEN 'id ruined by a spreadsheet'
        -- Cells that have slipped, or the wrong column: it must not become a page.
        WHEN contains(item, '@') AND regexp_matches(item, '[^\s@]@[^\s@]+\.\pL{2}')
            THEN 'item is an e-mail address'
        WHEN $days::INTEGER IS NULL THEN NULL
        WHEN date IS NULL THEN 'no date'
        WHEN date <= (SELECT max(date) FROM days) - $days::INTEGER THEN 'before orders_days'
    END AS reason
FROM tidied LEFT JOIN dated USING (order_key)
