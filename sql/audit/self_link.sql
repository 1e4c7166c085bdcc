-- One row per link from a page to itself.
SELECT source, target, rank FROM linked WHERE source = target
