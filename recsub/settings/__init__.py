"""Typed, frozen settings. A field's description is its help text on the command line."""
