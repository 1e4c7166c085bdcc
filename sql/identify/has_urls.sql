-- One row: whether any page is a URL. No parameters.
SELECT coalesce(bool_or(is_url(page)), false) AS found FROM export_pages
