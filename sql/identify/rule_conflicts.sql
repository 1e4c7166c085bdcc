-- One row per pin that cannot be obeyed, with the cause. $links_per_page.
WITH paged AS (
    SELECT
        *,
        coalesce(source_id::VARCHAR, '?' || source) AS source_page,
        coalesce(target_id::VARCHAR, '?' || target) AS target_page
    FROM numbered_rules
),
pins AS (
    SELECT DISTINCT ON (source_page, target_page) *
    FROM paged WHERE action = 'pin' AND source_page <> target_page
    ORDER BY line, source, target
),
blocks AS (SELECT line AS block_line, source_page, target_page FROM paged WHERE action = 'block'),
blocked AS (
    SELECT pins.*, block_line FROM pins JOIN blocks USING (source_page, target_page)
    UNION ALL
    SELECT pins.*, block_line FROM pins JOIN blocks USING (source_page)
    WHERE blocks.target_page IS NULL
    UNION ALL
    SELECT pins.*, block_line FROM pins JOIN blocks USING (target_page)
    WHERE blocks.source_page IS NULL
)
SELECT line, source, target, 'is also blocked, on line ' || block_line AS cause FROM blocked
UNION ALL
SELECT min(line), source, target, 'links a page to itself'
FROM paged WHERE action = 'pin' AND source = target GROUP BY source, target
UNION ALL
SELECT
    line, source, target,
    'is one more than the page has slots: links_per_page is ' || $links_per_page::INTEGER
FROM pins
QUALIFY row_number() OVER (PARTITION BY source_page ORDER BY line) = $links_per_page::INTEGER + 1
ORDER BY ALL
