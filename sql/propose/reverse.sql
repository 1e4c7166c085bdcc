-- Adds to suggested one row per head page in a tail page's list, turned round. No parameters.
INSERT INTO suggested
SELECT target, source, score, 'reverse'
FROM listed
WHERE source IN (SELECT id FROM pages WHERE NOT head) AND target IN (SELECT id FROM pages WHERE head)
