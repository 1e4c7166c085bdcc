-- PostgreSQL. Bounds this transaction's waits for locks. No parameters.
SET LOCAL lock_timeout = '30s'
