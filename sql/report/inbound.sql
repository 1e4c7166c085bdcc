-- One row per pair of link counts that tail pages have, now and with top-c, each cut off at $most.
SELECT least(inbound, $most) AS ours, least(top_c_inbound, $most) AS top_c, count(*) AS pages
FROM release_pages
WHERE NOT head
GROUP BY ALL
