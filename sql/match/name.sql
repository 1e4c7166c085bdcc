-- One row: the id that names the page $id.
SELECT item FROM ids WHERE id = $id AND merged_by IS NULL
