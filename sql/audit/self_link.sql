-- One row per link from a page to itself.
SELECT page AS source, link_to AS target, rank FROM named WHERE named.source = named.target
