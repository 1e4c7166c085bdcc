"""Opens a release's tables in DuckDB."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from recsub import database
from recsub.errors import InputError
from recsub.release.checksums import damage
from recsub.release.summary import Summary

TABLES = ("links", "pages", "candidates", "certificate", "rules", "emptied")
FILES = [f"{table}.parquet" for table in TABLES]
# The temporary views of those files, in the same order: of a release, and of the one before it.
RELEASE = """
    release_links release_pages release_candidates release_certificate release_rules release_emptied
"""
PREVIOUS = """
    previous_links previous_pages previous_candidates previous_certificate previous_rules
    previous_emptied
"""
# In format 1 all candidates were exported. A pin that is no candidate has no score and no origin.
_SINCE_FORMAT_1 = {
    "links.parquet": "if(score IS NULL, NULL, 'export') AS origin",
    "candidates.parquet": "'export' AS origin, false AS added",
}


def open_tables(db: DuckDBPyConnection, folder: Path, views: str = RELEASE) -> None:
    for view, name in zip(views.split(), FILES, strict=True):
        if not (folder / name).is_file():
            raise InputError(f"{folder} is not a whole release: {name} is missing.")
        open_table(db, view, folder / name)


def open_table(db: DuckDBPyConnection, view: str, path: Path) -> None:
    """A temporary view of one file, with today's columns whatever its format."""
    table = db.read_parquet(database.literal(path), hive_partitioning=False)
    if path.name in _SINCE_FORMAT_1 and "origin" not in table.columns:
        table = table.project(f"*, {_SINCE_FORMAT_1[path.name]}")
    db.register(view, table)


def open_intact(
    db: DuckDBPyConnection, folder: Path, summary: Summary, views: str = RELEASE
) -> None:
    """`open_tables`, on a release that is as it was written."""
    if findings := damage(folder, summary, FILES):
        raise InputError(
            f"The release {folder} is damaged: {'; '.join(findings)}. Restore it, or use another."
        )
    open_tables(db, folder, views)
