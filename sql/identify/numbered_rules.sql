-- numbered_rules: one row per rule, with the page ids of those of its items that exist.
CREATE OR REPLACE TABLE numbered_rules AS
SELECT line, action, source, target, s.id AS source_id, t.id AS target_id
FROM rules LEFT JOIN ids AS s ON source = s.item LEFT JOIN ids AS t ON target = t.item
