-- items and catalog: one row per page, as the matcher of URLs expects them.
CREATE TEMP VIEW items AS SELECT item FROM release_pages;
CREATE TEMP VIEW catalog AS SELECT item, title, url FROM release_pages;
