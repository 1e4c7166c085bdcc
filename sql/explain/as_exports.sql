-- ids, catalog and aliases, as the matcher of ids and URLs expects them.
CREATE OR REPLACE TEMP VIEW ids AS
SELECT id, own.item, exported, merged_by FROM release_ids AS own JOIN release_pages USING (id);
CREATE OR REPLACE TEMP VIEW catalog AS SELECT item, url FROM release_ids;
CREATE OR REPLACE TEMP VIEW aliases AS FROM release_aliases;
