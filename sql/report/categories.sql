-- One row for each of the $most categories with the most tail pages. Null stands for no category.
SELECT
    category,
    count(*) AS pages,
    count(*) FILTER (covered) AS covered,
    count(*) FILTER (top_c_covered) AS top_c_covered,
    count(category) OVER () AS categories
FROM release_pages
WHERE NOT head
GROUP BY category
ORDER BY pages DESC, category
LIMIT $most
