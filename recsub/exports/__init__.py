"""Reads a merchant's exports into DuckDB tables.

There are three layers: `containers` opens the files, `grid` and `header` find the table in them,
and one module for each kind of export understands it. Similarity has many `shapes`.
"""

from recsub.exports.catalog import load_catalog
from recsub.exports.containers.locate import ExportFile, checksum, locate, redact
from recsub.exports.matching import match_item
from recsub.exports.reading import Reading
from recsub.exports.rules import load_rules
from recsub.exports.similarity import load_similarity
from recsub.exports.traffic import load_traffic

__all__ = [
    "ExportFile",
    "Reading",
    "checksum",
    "load_catalog",
    "load_rules",
    "load_similarity",
    "load_traffic",
    "locate",
    "match_item",
    "redact",
]
