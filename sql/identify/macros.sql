-- Macros for telling pages apart, on top of read/macros.sql. No parameters.

CREATE OR REPLACE TEMP MACRO is_short_number(id) AS
    id < ':' AND strlen(id) < 9 AND regexp_full_match(id, '[0-9]+');

-- Stricter than is_url: an id that can be nothing else.
CREATE OR REPLACE TEMP MACRO is_address(id) AS
    contains(id, '/') AND regexp_matches(id, '^(/|[a-zA-Z]+://|[\w.-]+\.[a-z]{2,}(:[0-9]+)?/)');

-- A path with a segment that comes before a product's own, and what follows that segment.
CREATE OR REPLACE TEMP MACRO product_markers() AS
    'products?|p|pd|dp|ip|pdp|items?|itm|sku|listing|details?|artikel|produkte?|produkty|produkter'
    || '|produits?|productos?|prodott[oi]|produtos?|producten|articulos?|articolo|tuotteet';
CREATE OR REPLACE TEMP MACRO is_product_path(path) AS
    regexp_matches(path, '(?i)(^|/)(' || product_markers() || ')/');
CREATE OR REPLACE TEMP MACRO after_product_marker(path) AS
    regexp_replace(path, '(?i)^(?:.*/)?(?:' || product_markers() || ')/', '');

-- A path that ends in something that is no product, even if it is named like one.
CREATE OR REPLACE TEMP MACRO is_listing_path(path) AS regexp_matches(path,
    '(?i)(^|/)(collections?|c|cat|category|categories|product-category|product-tag|kategorien?'
    || '|categorie|categorias?|tags?|tagged|brands?|marken?|vendors?|author|pages?|seite|pagina'
    || '|reviews?|faq|help)/[^/]*$|^collections/[^/]*/[^/]*$');

-- A path in a part of the site that has no product pages.
CREATE OR REPLACE TEMP MACRO is_path_elsewhere(path) AS regexp_matches(path,
    '(?i)^(blogs?|news|magazine?|journal|posts?|cart|basket|warenkorb|panier|carrito|carrello'
    || '|checkouts?|account|my-account|customer|orders?|wishlist|search|suche|recherche|policies'
    || '|admin|api|cdn)(/|$)');

-- A folder's name if it is a language or a country, or else ''.
CREATE OR REPLACE TEMP MACRO as_locale(folder) AS CASE
    WHEN strlen(folder) NOT IN (2, 5) THEN ''
    WHEN regexp_full_match(folder, '(?i)(en|de|fr|es|it|pt|nl|pl|sv|da|fi|no|nb|cs|ja|zh|ko|tr|ru|hu'
        || '|ro|el|sk|sl|bg|ar|he|et|lt|lv|us|uk|gb|at|ch|be|ca|au|se|dk|cz|jp)([-_][a-z]{2})?')
        THEN lower(folder)
    ELSE ''
END;

CREATE OR REPLACE TEMP MACRO url_host(url) AS replace(lower(CASE
    WHEN split_part(url, '/', 2) = '' THEN split_part(split_part(url, '/', 3), '?', 1)
    WHEN contains(split_part(url, '/', 1), '.') THEN split_part(url, '/', 1)
    ELSE ''
END), 'www.', '');

CREATE OR REPLACE TEMP MACRO first_folder(url) AS
    split_part(url, '/', if(split_part(url, '/', 2) = '', 4, 2));

-- A query's parameters in order, without those that only say where a visitor came from.
CREATE OR REPLACE TEMP MACRO plain_query(url) AS if(contains(url, '?'), array_to_string(list_sort(
    list_filter(string_split(split_part(split_part(url, '#', 1), '?', 2), '&'),
        lambda one: NOT regexp_matches(one, '(?i)^((utm|mtm|pk|mc|gad|hsa)_\w+|_hs\w+|[a-z]+clid'
            || '|[gw]braid|gclsrc|srsltid|igshid|epik|_ga|_gl|_kx|_pos|_psq|_sid|_fid|_ss|_v|phpsessid'
            || '|pr_(prod_strat|rec_id|rec_pid|ref_pid|seq))(=|$)|^$'))
), '&'), '');

-- The rows of a table with a column `url`, and that URL's parts. A `stem` is a path without its
-- ending, and `local` is without the `locale`. Only local_path is still percent-encoded.
CREATE OR REPLACE TEMP MACRO url_parts(urls) AS TABLE
WITH routed AS (
    SELECT *, if(contains(url, '/#/') OR contains(url, '#!/'), regexp_replace(url, '/#/|/?#!/', '/'), url)
        AS whole
    FROM query_table(urls)
),
cut AS (
    SELECT
        * EXCLUDE (whole), url_host(whole) AS host, url_path(whole) AS raw_path,
        plain_query(whole) AS raw_query, id_query(whole) AS id_query
    FROM routed
),
plain AS (
    SELECT
        *, decoded(raw_path) AS path, decoded(raw_query) AS query,
        if(raw_path[3] IN ('/', '-', '_') AND contains(raw_path, '/'), split_part(raw_path, '/', 1), '')
            AS folder
    FROM cut
),
stemmed AS (
    SELECT *, as_locale(folder) AS locale, if(path LIKE 'index.%', '', without_ending(path)) AS stem
    FROM plain
)
SELECT
    * EXCLUDE (raw_path, raw_query, folder),
    if(locale = '', raw_path, raw_path[strlen(locale) + 2:]) AS local_path,
    if(locale = '', stem, stem[strlen(locale) + 2:]) AS local_stem
FROM stemmed;

-- What a page's URLs have in common, whichever variant they show and collection they came through.
CREATE OR REPLACE TEMP MACRO page_address(path, query) AS
    if(contains(path, 'collections/'),
        regexp_replace(path, '(^|/)collections/[^/]+/products/', '\1products/'), path)
    || '?' || if(query = '', '', trim(
        regexp_replace(query, '(?i)(^|&)(variant|attribute_[^=]+|colou?r|size)=[^&]*', '', 'g'), '&'));

-- What people and tools write where a product has no group, or no page yet.
CREATE OR REPLACE TEMP MACRO is_filler(text) AS regexp_full_match(text,
    '(?i)[\s[:punct:]0]*|-1|#?n[/.]?a\.?|nan|nil|null|none|false|undefined|unknown|empty|default'
    || '|tb[acd]|todo|other|misc|no[-_ ]?(group|parent|url|link)|placeholder|coming[-_ ]?soon'
    || '|(page[-_])?not[-_]?found|home|shop|store|catalog|products?|all|search');
