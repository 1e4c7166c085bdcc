-- One row per item whose price proves nothing: each head page has one, finite and not negative.
SELECT item, min(price) AS price, count(price) AS prices
FROM certificate FULL JOIN (SELECT item, head FROM pages WHERE head) USING (item)
GROUP BY item
HAVING NOT (count(*) = 1 AND bool_and((head AND price >= 0 AND isfinite(price)) IS TRUE))
