-- export_words: one row per value of a yes-or-no column. Parameters: roles, values, verdicts.
CREATE OR REPLACE TEMP TABLE export_words AS
SELECT
    unnest($roles::VARCHAR[]) AS role,
    unnest($values::VARCHAR[]) AS value,
    unnest($verdicts::BOOLEAN[]) AS for_sale
