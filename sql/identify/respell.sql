-- Gives other spellings, ids of other kinds and URLs the name of the page that they stand for.
-- No parameters.
CREATE TEMP TABLE respelled AS SELECT page, item AS name FROM export_matches JOIN details USING (id);
UPDATE rules SET source = name FROM respelled WHERE source = page;
UPDATE rules SET target = name FROM respelled WHERE target = page;
UPDATE order_lines SET item = name FROM respelled WHERE item = page;
UPDATE vectors SET item = name FROM respelled WHERE item = page;
DROP TABLE respelled;
