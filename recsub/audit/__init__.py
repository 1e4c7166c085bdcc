"""Audits: queries that return the offending rows, and block or warn."""
