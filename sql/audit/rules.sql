-- One row per rule that was not applied, but for the pins that wait for a $withdrawn item.
SELECT line, action, source, target, status FROM rulings
WHERE status <> 'applied'
    AND NOT (status = 'not_for_sale' AND target_id IN (
        SELECT id FROM ids WHERE item IN (SELECT unnest($withdrawn::VARCHAR[]))
    ))
