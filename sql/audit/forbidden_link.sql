-- One row per link that a rule, the catalog or a guard forbids. Guards do not bind a pin, and only
-- pins leave a tail page unless $whole_site. $min_score, $same_category, and `Guard`'s.
WITH blocks AS (SELECT source_id, target_id FROM rulings WHERE action = 'block' AND status = 'applied')
SELECT
    source,
    target,
    CASE
        WHEN NOT t.for_sale THEN 'not_for_sale'
        WHEN s.id IN (SELECT source_id FROM blocks WHERE target_id IS NULL)
            OR t.id IN (SELECT target_id FROM blocks WHERE source_id IS NULL)
            OR EXISTS (FROM blocks WHERE source_id = s.id AND target_id = t.id)
            THEN 'blocked'
        WHEN role = 'pinned' THEN NULL
        WHEN NOT (s.head OR $whole_site) THEN 'source_is_a_tail_page'
        WHEN score < $min_score::DOUBLE THEN 'min_score'
        WHEN $same_category AND NOT list_has_any(
            coalesce(s.categories, [s.category]), coalesce(t.categories, [t.category])
        ) THEN 'same_category'
        WHEN ($zoned AND s.zone IS DISTINCT FROM t.zone)
            OR ($guard_language AND s.language <> t.language)
            OR ($guard_website AND NOT list_has_any(s.websites, t.websites))
            OR ($guard_adult AND t.adult AND NOT s.adult)
            THEN 'keep_within'
        ELSE excluded
    END AS forbidden_by
FROM linked JOIN pages AS s ON linked.source = s.id JOIN pages AS t ON linked.target = t.id
WHERE forbidden_by IS NOT NULL
