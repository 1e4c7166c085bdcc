"""Audits: each finds offending rows, and blocks or warns. `registry` lists them all.

The settings import the definitions, to check audit names. So a module of definitions imports
settings, summaries and the `Auditor` for its annotations only.
"""
