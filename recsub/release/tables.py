"""Opens a release's tables in DuckDB."""

from pathlib import Path

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from recsub import database
from recsub.errors import InputError
from recsub.release.checksums import damage
from recsub.release.summary import Summary

TABLES = ("links", "pages", "candidates", "certificate", "rules", "emptied", "ids", "aliases")
FILES = [f"{table}.parquet" for table in TABLES]
# The temporary views of those files, in the same order: of a release, and of the one before it.
RELEASE = """
    release_links release_pages release_candidates release_certificate release_rules release_emptied
    release_ids release_aliases
"""
PREVIOUS = """
    previous_links previous_pages previous_candidates previous_certificate previous_rules
    previous_emptied previous_ids previous_aliases
"""
# In format 1 all candidates were exported. A pin that is no candidate has no score and no origin.
# Each entry has a column that format 1 lacks, and what stands in for all such.
_SINCE_FORMAT_1 = {
    "links.parquet": ("origin", "if(score IS NULL, NULL, 'export') AS origin"),
    "candidates.parquet": ("origin", "'export' AS origin, false AS added"),
    "pages.parquet": (
        "exported",
        "true AS exported, NULL::VARCHAR[] AS categories, NULL::VARCHAR AS language, "
        "NULL::VARCHAR[] AS websites, false AS adult, NULL::VARCHAR AS zone",
    ),
}
# In format 1 each id was a page, so its pages stand in for these files.
_NEW_FILES = {
    "ids.parquet": "item, item AS page, id, for_sale, NULL::VARCHAR AS merged_by, url, "
    "NULL::VARCHAR AS sku, NULL::VARCHAR AS product_sku, NULL::VARCHAR AS post_id",
    "aliases.parquet": "item, 'url' AS kind, url AS name",
}


def files_of(summary: Summary) -> list[str]:
    """The tables that a release must have."""
    has_new = "merge_ids" in summary.settings or _NEW_FILES.keys() & summary.files.keys()
    return [name for name in FILES if has_new or name not in _NEW_FILES]


def open_tables(db: DuckDBPyConnection, folder: Path, views: str = RELEASE) -> None:
    for view, name in zip(views.split(), FILES, strict=True):
        open_table(db, view, folder / name)


def open_table(db: DuckDBPyConnection, view: str, path: Path) -> None:
    """A temporary view of one file, with today's columns whatever its format."""
    if path.name in _NEW_FILES and not path.is_file():
        pages = _read(db, path.with_name("pages.parquet"))
        if "exported" not in pages.columns:
            db.register(view, pages.project(_NEW_FILES[path.name]))
            return
    table = _read(db, path)
    if path.name in _SINCE_FORMAT_1:
        column, stand_ins = _SINCE_FORMAT_1[path.name]
        if column not in table.columns:
            table = table.project(f"*, {stand_ins}")
    db.register(view, table)


def _read(db: DuckDBPyConnection, path: Path) -> DuckDBPyRelation:
    if not path.is_file():
        raise InputError(f"{path.parent} is not a whole release: {path.name} is missing.")
    return db.read_parquet(database.literal(path), hive_partitioning=False)


def open_intact(
    db: DuckDBPyConnection, folder: Path, summary: Summary, views: str = RELEASE
) -> None:
    """`open_tables`, on a release that is as it was written."""
    if findings := damage(folder, summary, files_of(summary)):
        raise InputError(
            f"The release {folder} is damaged: {'; '.join(findings)}. Restore it, or use another."
        )
    open_tables(db, folder, views)
