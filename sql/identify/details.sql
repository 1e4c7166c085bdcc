-- details: one row per page, with the id that names it and what the catalog says of it. Its
-- `language` and `websites` come from its URL where the catalog has none. Pages that keep_within lets
-- link to each other have the same `zone`. Parameters: same_category, and those of `Guard` and
-- sites.sql.
CREATE OR REPLACE TABLE details AS
WITH described AS NOT MATERIALIZED (FROM ids LEFT JOIN catalog USING (item)),
siblings AS (
    SELECT
        id, min(title) AS title, min(url) AS url, min(image) AS image, min(category) AS category,
        min(title) FILTER (NOT is_variant) AS parent_title
    FROM described
    WHERE merged_by IS NOT NULL
    GROUP BY id
),
numbered AS NOT MATERIALIZED (
    SELECT ids.id, category, categories, websites, language, adult, extra
    FROM entries JOIN ids USING (item)
),
marks AS (
    SELECT
        id,
        if(min(language) = max(language), min(language), NULL) AS language,
        bool_or(adult) AS adult,
        min(nullif(array_to_string(list_transform(extra, lambda one: coalesce(one, '')), ' | '), ''))
            AS extra
    FROM numbered WHERE language IS NOT NULL OR adult OR extra IS NOT NULL
    GROUP BY id
),
sites AS (
    SELECT id, list_sort(list(website)) AS websites
    FROM (SELECT DISTINCT id, unnest(websites) AS website FROM numbered WHERE websites IS NOT NULL)
    GROUP BY id
),
shelves AS (
    SELECT id, list_sort(list(one)) AS categories
    FROM (SELECT DISTINCT id, unnest(categories) AS one FROM numbered WHERE $same_category)
    GROUP BY id
),
joined AS (
    SELECT
        own.id, item, exported, own.for_sale,
        coalesce(if(own.is_variant, parent_title, NULL), own.title, siblings.title) AS title,
        coalesce(own.url, siblings.url) AS url,
        coalesce(own.image, siblings.image) AS image,
        coalesce(own.category, siblings.category) AS category,
        if(is_address(item), item, coalesce(own.url, siblings.url)) AS address
    FROM described AS own LEFT JOIN siblings ON own.id = siblings.id
    WHERE merged_by IS NULL
),
placed AS (
    SELECT * EXCLUDE (folder), as_locale(folder) AS locale
    FROM (SELECT *, nullif(url_host(address), '') AS host, first_folder(address) AS folder FROM joined)
)
SELECT
    id, item, exported, for_sale, title, url, image, category, categories,
    coalesce(
        marks.language, if($locales AND address IS NOT NULL, if(locale = '', 'default', locale), NULL)
    ) AS language,
    coalesce(websites, if($hosts AND host IS NOT NULL, [host], NULL)) AS websites,
    coalesce(adult, false) AS adult,
    if($zoned, concat_ws(
        ' | ',
        extra,
        if($folders > 0, concat(host, '/', array_to_string(
            string_split(url_path(address), '/')[:-2][:$folders], '/')), NULL),
        nullif(array_to_string(list_filter($prefixes::VARCHAR[], lambda one:
            prefix(address || '/', one) OR prefix('/' || url_path(address) || '/', one)), ' '), '')
    ), NULL)::VARCHAR AS zone
FROM placed LEFT JOIN marks USING (id) LEFT JOIN sites USING (id) LEFT JOIN shelves USING (id)
