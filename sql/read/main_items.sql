-- Makes items of the ids in the orders or the embeddings, if that export is the $main one.
INSERT INTO items (item)
SELECT item FROM order_lines WHERE $main = 'orders'
UNION
SELECT item FROM vectors WHERE $main = 'embeddings'
