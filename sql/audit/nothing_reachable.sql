-- One row if no link table could cover a single tail page. $bound, $candidate_links.
SELECT $candidate_links AS candidate_links WHERE $bound = 0
