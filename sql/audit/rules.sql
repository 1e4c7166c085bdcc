-- One row per rule that was not applied.
SELECT line, action, source, target, status FROM rulings WHERE status <> 'applied'
