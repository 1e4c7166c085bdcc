"""Opens a release's tables in DuckDB."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from recsub import database
from recsub.errors import InputError
from recsub.release.checksums import damage
from recsub.release.summary import Summary

TABLES = ("links", "pages", "candidates", "certificate", "rules", "emptied")
FILES = [f"{table}.parquet" for table in TABLES]


def open_tables(db: DuckDBPyConnection, folder: Path, prefix: str = "release") -> None:
    """Make the temporary views `release_links`, `release_pages` and so on."""
    for table, name in zip(TABLES, FILES, strict=True):
        if not (folder / name).is_file():
            raise InputError(f"{folder} is not a whole release: {name} is missing.")
        database.view_parquet(db, f"{prefix}_{table}", folder / name)


def open_intact(db: DuckDBPyConnection, folder: Path, summary: Summary, prefix: str) -> None:
    """`open_tables`, on a release that is as it was written."""
    if findings := damage(folder, summary, FILES):
        raise InputError(
            f"The release {folder} is damaged: {'; '.join(findings)}. Restore it, or use another."
        )
    open_tables(db, folder, prefix)
