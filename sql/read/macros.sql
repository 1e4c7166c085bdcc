-- Macros for ids, numbers and URLs. No parameters.
-- Give them plain columns: an argument is copied to wherever it is used, and planning that is slow.

-- An id without the spaces around it, or the guards that keep a spreadsheet from ruining it.
CREATE OR REPLACE TEMP MACRO tidy_id(id, verbatim) AS nullif(CASE
    WHEN verbatim OR (id >= '0' AND id < '{' AND id NOT LIKE '=%' AND id NOT LIKE '% '
        AND NOT suffix(id, chr(160))) THEN id
    ELSE regexp_replace(
        regexp_replace(id, '^[\s\x{a0}\x{feff}]+|[ \x{a0}]+$', '', 'g'),
        '^(?:="([^"]*)"|''([0-9]+))$', '\1\2')
END, '');

CREATE OR REPLACE TEMP MACRO is_ruined(id) AS CASE
    WHEN contains(id, '+') THEN regexp_full_match(id, '[0-9]([.,][0-9]+)?[eE]\+[0-9]{2,3}')
    WHEN id LIKE '#%' THEN regexp_matches(id, '^#(DATE |(REF|VALUE|NUM|DIV/0|BEZUG|WERT)!|NAME\?)')
    ELSE false
END;

-- What fills up a short list, unless an item is called that.
CREATE OR REPLACE TEMP MACRO is_padding(id) AS CASE
    WHEN strlen(id) > 4 THEN false
    ELSE id IN ('-1', '-1.0', '-', 'nan', 'NaN', 'None', 'null', 'NULL', '\N', '<NA>', 'N/A', 'n/a',
        '#N/A')
END;

CREATE OR REPLACE TEMP MACRO is_float_id(id) AS
    suffix(id, '.0') AND regexp_full_match(id, '[0-9]+\.0');

CREATE OR REPLACE TEMP MACRO without_point(id) AS if(is_float_id(id), id[:-3], id);

-- Whether DuckDB's text of a JSON value is sure to be as the file spells it.
CREATE OR REPLACE TEMP MACRO is_json_text(value) AS CASE
    WHEN value IS NULL OR ascii(value) IN (0, 40, 91, 123) OR value IN ('true', 'false') THEN false
    WHEN contains(value, '.') THEN try_cast(value AS DOUBLE) IS NULL
    ELSE true
END;

-- The cells of a CSV line that is split at its quotes. Every other part is inside quotes, and an
-- empty one between two of those is a quote itself.
CREATE OR REPLACE TEMP MACRO quoted_cells(parts, separator) AS string_split(list_reduce(
    list_transform(parts, lambda part, i: CASE
        WHEN i % 2 = 0 THEN part
        WHEN part = '' AND i > 1 AND i < len(parts) THEN '"'
        ELSE replace(part, separator, chr(31))
    END), lambda left_part, part: left_part || part), chr(31));

-- Whether a line's first cell rules out a gap, a comment, a rule of dashes and a byte-order mark.
CREATE OR REPLACE TEMP MACRO starts_a_row(cell) AS CASE
    WHEN suffix(cell, ' ') THEN false
    WHEN cell >= '0' AND cell < '{' AND NOT prefix(cell, ':') AND NOT prefix(cell, '`') THEN true
    ELSE regexp_matches(cell, '^(?:[\pL\pN'']|/[^/])')
END;

CREATE OR REPLACE TEMP MACRO is_filled(cell) AS
    (cell >= '!' AND cell < '~') OR regexp_matches(cell, '[^\s\p{Z}]');

-- A number that needs no thought, or NULL. `point` is whether a point is known to mark decimals.
CREATE OR REPLACE TEMP MACRO plain_number(value, point) AS
    if(NOT point AND contains(value, '.'), NULL, try_cast(value AS DOUBLE));

CREATE OR REPLACE TEMP MACRO float_id(id) AS CASE
    WHEN isnan(id) THEN NULL
    WHEN id <> floor(id) OR isinf(id) THEN id::VARCHAR
    WHEN abs(id) < if(typeof(id) = 'FLOAT', 16777216, 1e15) THEN id::BIGINT::VARCHAR
    ELSE printf('%.14E', id::DOUBLE)
END;

-- A number without the spaces and apostrophes between its thousands.
CREATE OR REPLACE TEMP MACRO bare_number(value) AS replace(
    regexp_replace(value,
        '^[\s\x{a0}'']+|[\s\x{a0}\x{202f}%]+$|[ \x{a0}\x{202f}\x{2009}''’]([0-9]{3})', '\1', 'g'),
    '−', '-');

CREATE OR REPLACE TEMP MACRO fits_point(value) AS regexp_full_match(value,
    '[-+]?([0-9]*|[1-9][0-9]{0,2}(,[0-9]{2,3})*,[0-9]{3})(\.[0-9]*)?([eE][-+]?[0-9]+)?');

CREATE OR REPLACE TEMP MACRO fits_comma(value) AS regexp_full_match(value,
    '[-+]?([0-9]*|[1-9][0-9]{0,2}(\.[0-9]{3})+)(,[0-9]+)?([eE][-+]?[0-9]+)?');

-- Which decimal mark a number shows: 'whole' for none, and 'either .' for 1.234.
CREATE OR REPLACE TEMP MACRO number_style(value) AS CASE
    WHEN regexp_full_match(value, '[0-9]+') THEN 'whole'
    WHEN regexp_full_match(value, '0[.,][0-9]+') THEN value[2]
    WHEN regexp_matches(value, '[0-9]') THEN list_transform([bare_number(value)], lambda bare: CASE
        WHEN NOT fits_comma(bare) THEN if(fits_point(bare), '.', NULL)
        WHEN NOT fits_point(bare) THEN ','
        WHEN contains(bare, '.') THEN 'either .'
        WHEN contains(bare, ',') THEN 'either ,'
        ELSE 'whole'
    END)[1]
END;

-- `mark` only decides for a number that fits both.
CREATE OR REPLACE TEMP MACRO to_number(value, mark) AS CASE
    -- As DuckDB's own readers take it.
    WHEN contains(value, '_') THEN try_cast(value AS DOUBLE)
    WHEN regexp_full_match(value, '[0-9]+|0[.,][0-9]+|(?i)\s*[-+]?(nan|inf|infinity)\s*')
        THEN try_cast(replace(value, ',', '.') AS DOUBLE)
    ELSE try_cast(list_transform([bare_number(value)], lambda bare: CASE
        WHEN fits_point(bare) AND (mark = '.' OR NOT fits_comma(bare)) THEN replace(bare, ',', '')
        WHEN fits_comma(bare) THEN replace(replace(bare, '.', ''), ',', '.')
    END)[1] AS DOUBLE) / if(contains(value, '%'), 100, 1)
END;

-- Distances and ranks become positive scores, each by its own value alone.
CREATE OR REPLACE TEMP MACRO to_score(value, direction) AS CASE
    WHEN direction = 'higher' THEN value
    WHEN value < 0 THEN 1 - value
    WHEN direction = 'lower' THEN 1 / (1 + value)
    ELSE 1 / log2(2 + greatest(value, 0))
END;

CREATE OR REPLACE TEMP MACRO is_url(page) AS contains(page, '/') AND regexp_matches(page,
    '(?i)^(/|[a-z]+://|[\w.-]+\.[a-z]{2,}(:[0-9]+)?/)|(^|/)(products?|p|items?)/|\.html?$');

CREATE OR REPLACE TEMP MACRO decoded(part) AS
    nfc_normalize(if(contains(part, '%'), coalesce(try(url_decode(part)), part), part));

-- A URL's path, without the slashes around it.
CREATE OR REPLACE TEMP MACRO url_path(url) AS trim(regexp_replace(
    split_part(split_part(split_part(url, '#', 1), '?', 1), ';jsessionid=', 1),
    '(?i)^(?:(?:[a-z]+:)?//[^/]*|[\w.-]+\.[a-z]{2,}(?::[0-9]+)?/)', ''), '/');

CREATE OR REPLACE TEMP MACRO without_ending(path) AS if(contains(path, '.'),
    regexp_replace(path, '(?i)(?:/index)?\.(?:html?|php|aspx?|jsp)$', ''), path);

-- Some shops put /p or /amp after the product.
CREATE OR REPLACE TEMP MACRO last_part(path) AS if(
    suffix(path, '/p') OR suffix(path, '/amp') OR suffix(path, '/index.html'),
    split_part(path, '/', -2), split_part(path, '/', -1));

-- The parameters that say which product a URL shows, if it has any.
CREATE OR REPLACE TEMP MACRO id_query(url) AS if(contains(url, '?'), array_to_string(list_sort(
    regexp_extract_all(url,
        '(?i)[?&]((?:id|p|pid|sku|number|art_?nr|variant|'
        || 'id_product|(?:products?|item|article)(?:_?id)?)=[^&#]*)', 1)
), '&'), '');
