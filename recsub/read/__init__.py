"""Reads a merchant's exports into DuckDB tables.

`files` opens the files, `tables` finds the table in them, and one module for each kind of export
understands it: a similarity table by its `shapes`, and the others by their `columns`.
"""

from recsub.read.catalog import load_catalog
from recsub.read.embeddings import load_embeddings
from recsub.read.files.locate import checksum, locate
from recsub.read.files.remote import fetching_once
from recsub.read.files.store import redact
from recsub.read.orders import load_orders
from recsub.read.reading import Reading
from recsub.read.rules import load_rules
from recsub.read.similarity import load_similarity

__all__ = [
    "Reading",
    "checksum",
    "fetching_once",
    "load_catalog",
    "load_embeddings",
    "load_orders",
    "load_rules",
    "load_similarity",
    "locate",
    "redact",
]
