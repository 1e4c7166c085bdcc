-- One row: the pages with too few candidates that no head page offers at all.
SELECT count(*) AS pages FROM release_pages WHERE candidates = 0 AND reason = 'too_few_candidates'
