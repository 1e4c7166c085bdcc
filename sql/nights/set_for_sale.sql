-- Sets whether the pages of $items are $for_sale. One row per page that this changes.
UPDATE pages SET for_sale = $for_sale
WHERE for_sale <> $for_sale AND item IN (SELECT unnest($items::VARCHAR[]))
RETURNING item
