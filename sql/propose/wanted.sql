-- One row per page, in order: whether it needs a list, and whether it may be in one. From the $main
-- source every page does, as `reverse` turns round those of the tail.
SELECT $main OR id IN (FROM linking) AS source, for_sale AS target FROM pages ORDER BY id
