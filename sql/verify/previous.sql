-- previous_links: one row per link of the release before, as this one's links and changes imply.
CREATE TABLE previous_links AS
SELECT source, target, rank, role FROM links ANTI JOIN release_changes USING (source, target)
UNION ALL
SELECT source, target, previous_rank, NULL FROM release_changes WHERE previous_rank IS NOT NULL;
-- Its ids are not at hand, and kept_share does without them.
CREATE TABLE previous_ids AS FROM release_ids LIMIT 0;
