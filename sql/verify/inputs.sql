-- The tables that screening starts from, taken from a release and stripped of all conclusions.
CREATE TABLE pages AS
SELECT id, item, visits, head, for_sale, title, url, image, category FROM release_pages;
CREATE TABLE rules AS SELECT line, action, source, target FROM release_rules;
CREATE TABLE offers AS SELECT source, target, score FROM release_candidates;
CREATE TEMP VIEW links AS FROM release_links;
CREATE TEMP VIEW certificate AS FROM release_certificate;
