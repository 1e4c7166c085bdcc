-- export_scanned: no rows, where all are judged one by one. No parameters.
CREATE OR REPLACE TEMP TABLE export_scanned (
    part INTEGER, shift BIGINT, regular BOOLEAN, source VARCHAR, targets VARCHAR[], scores DOUBLE[]
)
