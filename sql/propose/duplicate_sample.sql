-- One row for each of the first $rows duplicate pairs, by item.
SELECT reason, s.item AS source, t.item AS target, rows_dropped, best_score
FROM (FROM duplicate_pairs ORDER BY ALL LIMIT $rows)
JOIN pages AS s ON source = s.id
JOIN pages AS t ON target = t.id
ORDER BY ALL
