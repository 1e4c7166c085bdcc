-- ideal: one row per head page with allowed tail candidates, with the scores of its best
-- $links_per_page, highest first. Relevance is measured against them.
CREATE OR REPLACE TABLE ideal AS
SELECT source, count(*) AS offered, max(score, $links_per_page::BIGINT) AS best
FROM candidates WHERE to_tail AND excluded IS NULL GROUP BY source
