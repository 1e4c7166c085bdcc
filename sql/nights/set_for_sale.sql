-- Sets whether the pages that have any of the ids $items are $for_sale. One row per page that this
-- changes.
UPDATE pages SET for_sale = $for_sale
WHERE for_sale <> $for_sale
    AND id IN (SELECT id FROM ids WHERE item IN (SELECT unnest($items::VARCHAR[])))
RETURNING item
