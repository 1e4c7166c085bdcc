"""Rechecks the files of a release that only repeat what its tables say. Each returns findings."""

import filecmp
import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from recsub import database, spreadsheet, sql
from recsub.outputs import FORMATS, write_outputs
from recsub.release.summary import Summary


def figures(stated: Mapping[str, object], counted: Mapping[str, object]) -> list[str]:
    return [
        f"{name} is {stated[name]} in summary.json, and {value} when recounted"
        for name, value in counted.items()
        if not _same(stated[name], value)
    ]


def csv_file(db: DuckDBPyConnection, path: Path, table: DuckDBPyRelation) -> list[str]:
    """Cells are compared, not bytes, as another version of DuckDB may quote them otherwise."""
    if not path.is_file():
        return [f"{path.name} is missing"]
    header = ",".join(table.columns)
    with path.open("rb") as file:
        if file.readline().rstrip() != header.encode():
            return [f"{path.name} does not start with {header}"]
    written = db.read_csv(
        database.literal(path),
        auto_detect=False,
        header=True,
        sep=",",
        quotechar='"',
        escapechar='"',
        allow_quoted_nulls=False,
        columns=dict(zip(table.columns, map(str, table.types), strict=True)),
        hive_partitioning=False,
    )
    return _differing(db, path.name, written, spreadsheet.inert_table(table))


def outputs(db: DuckDBPyConnection, folder: Path, names: Sequence[str], scratch: Path) -> list[str]:
    write_outputs(db, names, scratch)
    return [
        f"{file} is not what the link table gives"
        for file in dict.fromkeys(FORMATS[name].file for name in names)
        if not ((folder / file).is_file() and filecmp.cmp(folder / file, scratch / file, False))
    ]


def changes(db: DuckDBPyConnection, folder: Path, summary: Summary) -> list[str]:
    """The release before is not at hand, so the changes have to fit the links and the summary."""
    if summary.changes is None:
        return []
    database.view_parquet(db, "release_changes", folder / "changes.parquet")
    for query in ("verify/previous", "changes/links", "previous/earlier"):
        sql.run(db, query)
    counted = sql.row(db, "verify/change_counts") | sql.row(
        db, "changes/kept_share", **summary.solved_with
    )
    stated = {**dict(summary.changes), "kept_share": summary.kept_share}
    return [
        *_differing(db, "changes.parquet", db.table("release_changes"), db.table("changes")),
        *csv_file(db, folder / "changes.csv", db.table("changes")),
        *figures(stated, counted),
    ]


def _differing(
    db: DuckDBPyConnection, name: str, written: DuckDBPyRelation, expected: DuckDBPyRelation
) -> list[str]:
    db.register("written", written)
    db.register("expected", expected)
    return [
        f"Rows of {name} that are wrong or missing: {count:,}. The first is {tuple(row)}"
        for count, *row in sql.run(db, "verify/differing").fetchall()
    ]


def _same(stated: object, counted: object) -> bool:
    if isinstance(stated, float) and isinstance(counted, float):
        return math.isclose(stated, counted, rel_tol=1e-8, abs_tol=1e-8)
    return stated == counted
