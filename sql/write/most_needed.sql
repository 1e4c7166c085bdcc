-- One row: the most links that any reachable tail page needs, and at least 1.
SELECT greatest(max(need), 1) AS most_needed FROM targets WHERE need <= edges
