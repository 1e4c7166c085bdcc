"""Finds the table in a file: where it starts and ends, and what its columns are called."""
