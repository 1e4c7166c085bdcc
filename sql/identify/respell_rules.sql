-- Gives the ids in rules the spelling of the items that they stand for. No parameters.
UPDATE rules SET source = item FROM respelled WHERE source = written;
UPDATE rules SET target = item FROM respelled WHERE target = written;
