-- One row: whether the pages are on several hosts. No parameters.
SELECT count(DISTINCT nullif(url_host(if(is_address(item), item, url)), '')) > 1 AS found FROM details
