"""Tells which column of a catalog or a traffic export is which, and what its values mean."""
