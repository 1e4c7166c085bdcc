"""Reads a merchant's exports into DuckDB tables."""

import hashlib
from pathlib import Path

from duckdb import DuckDBPyConnection as Db

from recsub.errors import InputNotReadyError
from recsub.exports.reading import Reading
from recsub.settings.exports import ExportSettings

__all__ = ["Reading", "checksum", "load_catalog", "load_rules", "load_similarity", "load_traffic"]


def checksum(location: str) -> str:
    if not Path(location).is_file():
        raise InputNotReadyError(f"{location}: no such file.")
    with Path(location).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _load(db: Db, location: str, name: str, query: str) -> Reading:
    digest = checksum(location)
    reader = "read_parquet(?)" if location.endswith(".parquet") else "read_csv(?, all_varchar=true)"
    db.execute(f"CREATE OR REPLACE TABLE {name} AS " + query.format(reader), [location])
    count = db.execute(f"SELECT count(*) FROM {name}").fetchall()[0][0]
    return Reading(files=[Path(location).name], checksum=digest, rows_read=count, rows_kept=count)


def load_similarity(
    db: Db, location: str, settings: ExportSettings, scratch: Path, dropped_dir: Path
) -> Reading:
    query = "SELECT #1::VARCHAR AS source, #2::VARCHAR AS target, #3::DOUBLE AS score FROM {}"
    return _load(db, location, "pairs", query)


def load_traffic(
    db: Db, location: str, settings: ExportSettings, scratch: Path, dropped_dir: Path
) -> Reading:
    query = (
        "SELECT item, sum(visits) AS visits FROM (SELECT #1::VARCHAR AS item, #2::DOUBLE AS visits"
        " FROM {}) SEMI JOIN items USING (item) GROUP BY item"
    )
    return _load(db, location, "traffic", query)


def load_catalog(
    db: Db, location: str, settings: ExportSettings, scratch: Path, dropped_dir: Path
) -> Reading:
    query = (
        "SELECT #1::VARCHAR AS item, #2::VARCHAR AS title, NULL::VARCHAR AS url,"
        " NULL::VARCHAR AS image, NULL::VARCHAR AS category, true AS for_sale FROM {}"
    )
    return _load(db, location, "catalog", query)


def load_rules(
    db: Db, location: str, settings: ExportSettings, scratch: Path, dropped_dir: Path
) -> Reading:
    query = "SELECT row_number() OVER () + 1 AS line, action, source, target FROM {}"
    return _load(db, location, "rules", query)
