-- One row per link, other than a pin, between pages that have no website in common.
WITH sited AS (SELECT id, websites FROM pages WHERE len(websites) > 0)
SELECT source, target
FROM linked JOIN sited AS s ON source = s.id JOIN sited AS t ON target = t.id
WHERE role <> 'pinned' AND NOT list_has_any(s.websites, t.websites)
