-- One row per pinned or kept link that is missing, and per link that claims such a role falsely.
SELECT source, target, fixed.role AS expected_role, claimed.role AS role
FROM fixed
FULL JOIN (
    SELECT source, target, role FROM linked WHERE (role IN ('discovery', 'fill')) IS NOT TRUE
) AS claimed USING (source, target)
WHERE (fixed.role = claimed.role) IS NOT TRUE
