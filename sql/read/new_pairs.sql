-- pairs: one row per pair as exported, by the `number` of its items. A target of -1 only says that
-- the source is an item. items: one row per id in them. Both start empty. No parameters.
CREATE OR REPLACE TABLE pairs (source INTEGER, target INTEGER, score DOUBLE);
CREATE OR REPLACE TABLE items (item VARCHAR, number INTEGER);
