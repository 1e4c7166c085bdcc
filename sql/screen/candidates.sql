-- candidates: one row per offer. `excluded` says why it may not be linked. Otherwise `place` is its
-- rank among its page's allowed candidates. $min_score, $max_rank (either null), $same_category.
-- `worth` is what it counts for in the score that is kept. Top-c is a page's first places,
-- where they are not `added`. Further parameters: those of `Guard`.
CREATE OR REPLACE TABLE candidates AS
WITH blocks AS (
    SELECT source_id, target_id FROM rulings WHERE action = 'block' AND status = 'applied'
),
-- A file of 32-bit floats holds 0.7 as 0.69999999, and that meets a $min_score of 0.7.
scored AS (
    SELECT * REPLACE (
        if(score = try_cast($min_score::DOUBLE AS FLOAT), greatest(score, $min_score::DOUBLE), score)
            AS score
    )
    FROM offers
),
-- Text is compared as numbers, made once for each page.
marked AS NOT MATERIALIZED (
    SELECT
        id, head, for_sale, adult,
        list_transform(coalesce(categories, list_filter([category], lambda one: one IS NOT NULL)),
            lambda one: md5_number(one)) AS categories,
        md5_number(language) AS language,
        list_transform(websites, lambda one: md5_number(one)) AS websites,
        md5_number(coalesce(zone, '')) AS zone
    FROM pages
),
judged AS (
    SELECT
        source,
        target,
        score,
        origin::ENUM('export', 'orders', 'embeddings', 'reverse', 'text') AS origin,
        added,
        s.head AS from_head,
        s.head AND NOT t.head AS to_tail,
        CASE
            WHEN NOT t.for_sale THEN 'not_for_sale'
            WHEN source IN (SELECT source_id FROM blocks WHERE target_id IS NULL)
                OR target IN (SELECT target_id FROM blocks WHERE source_id IS NULL)
                OR EXISTS (FROM blocks WHERE source_id = source AND target_id = target)
                THEN 'blocked'
            WHEN score < $min_score::DOUBLE THEN 'min_score'
            WHEN $same_category AND NOT list_has_any(s.categories, t.categories) THEN 'same_category'
            WHEN ($zoned AND s.zone <> t.zone)
                OR ($guard_language AND s.language <> t.language)
                OR ($guard_website AND NOT list_has_any(s.websites, t.websites))
                OR ($guard_adult AND t.adult AND NOT s.adult)
                THEN 'keep_within'
            WHEN $max_rank::INTEGER IS NOT NULL
                AND row_number() OVER (PARTITION BY source ORDER BY score DESC, target)
                > $max_rank::INTEGER
                THEN 'max_rank'
        END::ENUM('blocked', 'keep_within', 'max_rank', 'min_score', 'not_for_sale', 'same_category')
            AS excluded
    FROM scored
    JOIN marked AS s ON source = s.id
    JOIN marked AS t ON target = t.id
)
SELECT
    *,
    if(
        excluded IS NULL,
        row_number() OVER (PARTITION BY source ORDER BY excluded IS NOT NULL, score DESC, target),
        NULL
    )::INTEGER AS place,
    score AS worth
FROM judged
