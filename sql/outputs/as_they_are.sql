-- output_links and output_emptied: the release's own rows, where its ids are the shop's. No parameters.
CREATE OR REPLACE TEMP VIEW output_links AS SELECT source, target, rank FROM links;
CREATE OR REPLACE TEMP VIEW output_emptied AS SELECT item FROM emptied;
