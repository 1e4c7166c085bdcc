"""Why an item is linked, or is not."""
