"""Opens DuckDB so that it never calls out or prints."""

import glob
from pathlib import Path

import duckdb


def connect(spill: Path | None = None) -> duckdb.DuckDBPyConnection:
    """An in-memory database. It spills into the folder `spill`, or not at all."""
    db = duckdb.connect(
        config={
            "autoinstall_known_extensions": False,
            "autoload_known_extensions": False,
            "temp_directory": str(spill or ""),
        }
    )
    return _configured(db)


def second_connection(db: duckdb.DuckDBPyConnection) -> duckdb.DuckDBPyConnection:
    """To the same database, for another thread."""
    return _configured(db.cursor())


def _configured(db: duckdb.DuckDBPyConnection) -> duckdb.DuckDBPyConnection:
    db.execute("SET enable_progress_bar = false")
    # Grouping by page id then indexes an array instead of hashing, for up to a million pages.
    db.execute("SET perfect_ht_threshold = 20")
    # It makes a join of a list of constants, and rows that pass a join come out in any order.
    db.execute("SET disabled_optimizers = 'in_clause'")
    # With less, its threads wait for whoever takes the rows of a stream.
    db.execute("SET streaming_buffer_size = '32MB'")
    return db


def literal(path: Path) -> str:
    """A path as DuckDB's readers must get it, since they take `[`, `*` and `?` for a pattern."""
    return glob.escape(str(path.absolute()))


def view_parquet(db: duckdb.DuckDBPyConnection, name: str, path: Path) -> None:
    """Make a temporary view `name` of one Parquet file."""
    db.register(name, db.read_parquet(literal(path), hive_partitioning=False))
