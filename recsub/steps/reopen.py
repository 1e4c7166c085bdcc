"""Starts from a stored release in place of exports, to check it or to choose again."""

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.settings.solve import Settings


def reopen(db: DuckDBPyConnection, settings: Settings) -> None:
    """From the `release_*` views, make what `load_previous` and `screen` read."""
    for query in ("reopen/inputs", "identify/numbered_rules", "split/pages"):
        sql.run(db, query, **settings.parameters())
