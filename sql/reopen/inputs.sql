-- The tables that the split starts from, taken from a release and stripped of all conclusions.
CREATE TABLE items AS SELECT item FROM release_pages;
CREATE TABLE traffic AS SELECT item, visits FROM release_pages;
CREATE TABLE catalog AS SELECT item, title, url, image, category, for_sale FROM release_pages;
CREATE TABLE rules AS SELECT line, action, source, target FROM release_rules;
CREATE TABLE offers AS SELECT source, target, score, origin, added FROM release_candidates;
