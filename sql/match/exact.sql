-- One row per id among the given $pages, with its page's number.
SELECT id FROM ids SEMI JOIN unnest($pages::VARCHAR[]) AS pages (given) ON item = given
