-- The previous release's tables, with no rows, for a first night.
CREATE OR REPLACE TEMP VIEW previous_links AS
SELECT '' AS source, '' AS target, 0 AS rank, 0::DOUBLE AS score, '' AS role WHERE false;
CREATE OR REPLACE TEMP VIEW previous_pages AS
SELECT '' AS item, 0 AS id, false AS covered WHERE false;
CREATE OR REPLACE TEMP VIEW previous_candidates AS SELECT 0 AS source, 0 AS target WHERE false;
CREATE OR REPLACE TEMP VIEW previous_certificate AS SELECT '' AS item, 0::DOUBLE AS price WHERE false;
CREATE OR REPLACE TEMP VIEW previous_rules AS SELECT '' AS action, '' AS status WHERE false;
CREATE OR REPLACE TEMP VIEW previous_emptied AS SELECT '' AS item, 0 AS releases WHERE false;
CREATE OR REPLACE TEMP VIEW previous_ids AS
SELECT '' AS item, '' AS page, '' AS merged_by WHERE false;
CREATE OR REPLACE TEMP VIEW previous_aliases AS SELECT '' AS item WHERE false;
