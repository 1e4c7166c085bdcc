-- Takes the worth from the added candidates of a page whose own do not fill its $links_per_page.
-- To fill a slot that top-c leaves empty must earn nothing, or it would hide a loss on other pages.
UPDATE candidates SET worth = least(score, 0)
WHERE added
    AND source NOT IN (SELECT source FROM candidates WHERE place = $links_per_page AND NOT added)
