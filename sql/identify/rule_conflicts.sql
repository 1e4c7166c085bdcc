-- One row per pin that cannot be obeyed, with the cause. $links_per_page.
WITH pins AS (
    SELECT min(line) AS line, source, target FROM rules WHERE action = 'pin' GROUP BY source, target
),
blocks AS (SELECT * FROM rules WHERE action = 'block'),
blocked AS (
    SELECT pins.*, blocks.line AS block_line FROM pins JOIN blocks USING (source, target)
    UNION ALL
    SELECT pins.*, blocks.line FROM pins JOIN blocks USING (source) WHERE blocks.target IS NULL
    UNION ALL
    SELECT pins.*, blocks.line FROM pins JOIN blocks USING (target) WHERE blocks.source IS NULL
)
SELECT line, source, target, 'is also blocked, on line ' || block_line AS cause FROM blocked
UNION ALL
SELECT *, 'links a page to itself' FROM pins WHERE source = target
UNION ALL
SELECT *, 'is one more than the page has slots: links_per_page is ' || $links_per_page::INTEGER
FROM pins
QUALIFY row_number() OVER (PARTITION BY source ORDER BY line) = $links_per_page::INTEGER + 1
ORDER BY ALL
