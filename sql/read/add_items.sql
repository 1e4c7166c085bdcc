-- Adds the ids of the pairs to items, each once. No parameters.
INSERT INTO items
(SELECT source FROM pairs UNION SELECT target FROM pairs WHERE target IS NOT NULL)
EXCEPT
FROM items
