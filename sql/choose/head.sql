-- One row per head page, in the order of its number.
SELECT free_slots, visits FROM sources WHERE head ORDER BY number
