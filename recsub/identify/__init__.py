"""Works out which ids and URLs, across a merchant's files, are the same page."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from recsub import read
from recsub.identify.pages import find_pages
from recsub.identify.traffic import load_traffic
from recsub.settings.exports import ExportSettings

_LOADERS = {
    "similarity": read.load_similarity,
    "orders": read.load_orders,
    "embeddings": read.load_embeddings,
    "catalog": read.load_catalog,
    "rules": read.load_rules,
    "traffic": load_traffic,
}


def load_alone(
    kind: str,
    db: DuckDBPyConnection,
    location: str,
    settings: ExportSettings,
    scratch: Path,
    dropped_dir: Path,
) -> read.Reading:
    """Outside a run: read one export, and join it to those read since `read/empty`."""
    if kind == "traffic":
        find_pages(db, settings)
    reading = _LOADERS[kind](db, location, settings, scratch, dropped_dir)
    if kind in ("catalog", "rules"):
        find_pages(db, settings, reading if kind == "catalog" else None)
    return reading
