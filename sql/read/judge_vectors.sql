-- export_rows: one row per row of the embeddings in the Parquet $files, with the reason if it is
-- dropped. $verbatim.
CREATE OR REPLACE TEMP TABLE export_rows AS
SELECT
    part, line, without_point(tidied) AS item, id AS content, number,
    CASE
        WHEN problem IS NOT NULL THEN problem
        WHEN tidied IS NULL THEN 'no id'
        WHEN is_ruined(tidied) THEN 'id ruined by a spreadsheet'
    END AS reason
FROM (
    SELECT part, line, id, problem, tidy_id(id, $verbatim) AS tidied, number
    FROM read_parquet($files, hive_partitioning = false)
)
