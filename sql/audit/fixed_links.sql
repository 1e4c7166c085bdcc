-- One row per pinned or kept link that is missing, and per link that claims such a role falsely.
SELECT s.item AS source, t.item AS target, fixed.role AS expected_role, claimed.role AS role
FROM fixed
FULL JOIN (
    SELECT source, target, role FROM linked WHERE (role IN ('discovery', 'fill')) IS NOT TRUE
) AS claimed USING (source, target)
LEFT JOIN pages AS s ON source = s.id
LEFT JOIN pages AS t ON target = t.id
WHERE (fixed.role = claimed.role) IS NOT TRUE
