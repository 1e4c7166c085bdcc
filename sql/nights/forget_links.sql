-- Takes from `earlier` the links of each page that has one of $items among its best $links_per_page.
DELETE FROM earlier
WHERE source IN (
    SELECT source FROM candidates JOIN ids ON target = id
    WHERE place <= $links_per_page AND item IN (SELECT unnest($items::VARCHAR[]))
)
