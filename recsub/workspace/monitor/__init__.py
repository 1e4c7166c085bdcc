"""Looks at a workspace from outside a run."""
