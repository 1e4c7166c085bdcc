"""Opens DuckDB so that it never calls out or prints."""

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
    db.execute("SET enable_progress_bar = false")
    return db
