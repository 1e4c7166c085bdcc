-- One row per link, other than a pin, from a product that is not for adults only to one that is.
SELECT source, target
FROM linked
WHERE role <> 'pinned'
    AND target IN (SELECT id FROM pages WHERE adult)
    AND source NOT IN (SELECT id FROM pages WHERE adult)
