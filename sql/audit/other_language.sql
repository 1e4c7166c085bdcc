-- One row per link, other than a pin, between pages in two languages.
WITH spoken AS (SELECT id, language FROM pages WHERE language IS NOT NULL)
SELECT source, target, s.language AS source_language, t.language AS target_language
FROM linked JOIN spoken AS s ON source = s.id JOIN spoken AS t ON target = t.id
WHERE role <> 'pinned' AND s.language <> t.language
