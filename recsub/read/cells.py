"""Brings the cells that matter into DuckDB as text, in the table `export_cells`."""

import csv
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import duckdb

from recsub import sql
from recsub.database import literal
from recsub.read import limits
from recsub.read.export import Export
from recsub.read.tables.table import Table, text

# Turns a row's cells into rows of: why it is unreadable (or None), then a value for each role.
Extract = Callable[[list[Any]], Iterable[Sequence[Any]]]

# What DuckDB raises at a file that is not as regular as its first rows.
IRREGULAR = (
    duckdb.InvalidInputException,
    duckdb.ConversionException,
    duckdb.NotImplementedException,
)


def stage_columns(export: Export, roles: dict[str, int | None], number: str | None = None) -> None:
    """One row for each row of the export, with the given column, or NULL, for each role."""
    picks = list(roles.values())

    def extract(cells: list[Any]) -> list[list[Any]]:
        return [[None, *(None if pick is None else cells[pick] for pick in picks)]]

    _create(export, list(roles))
    for part, table in enumerate(export.tables):
        if not _scan(export, part, table, roles, roles[number] if number else None):
            _copy(export, part, table, list(roles), extract)


def stage_entries(export: Export, roles: list[str], extract: Extract) -> None:
    """As many rows for each row of the export as `extract` makes of it."""
    _create(export, roles)
    for part, table in enumerate(export.tables):
        _copy(export, part, table, roles, extract)


def _types(roles: list[str]) -> dict[str, str]:
    texts = dict.fromkeys(["content", "problem", *roles], "VARCHAR")
    return {"part": "INTEGER", "line": "BIGINT", **texts}


def _create(export: Export, roles: list[str]) -> None:
    columns = ", ".join(f"{name} {kind}" for name, kind in _types(roles).items())
    export.db.execute(f"CREATE OR REPLACE TEMP TABLE export_cells ({columns})")


def _scan(
    export: Export, part: int, table: Table, roles: dict[str, int | None], number: int | None
) -> bool:
    """Let DuckDB read the part, if it proves to be nothing but rows, one to a line."""
    if table.scan is None:
        return False
    db, is_text = export.db, table.count_lines is not None
    picks = [f"c{pick}::VARCHAR AS {role}" for role, pick in roles.items() if pick is not None]
    try:
        scan = table.scan(db, None if is_text else number)
        db.register("export_scan", scan.project(", ".join(["c0 AS first_cell", *picks])))
        values = {"part": part, "first_line": table.first_line, "names": table.columns}
        sql.run(db, "read/scan_cells", is_text=is_text, **values)
    except IRREGULAR:
        return False
    found = sql.row(db, "read/scanned", part=part)
    if table.count_lines is None or (not found["odd"] and found["rows"] == table.count_lines()):
        return True
    sql.run(db, "read/forget_part", part=part)
    return False


def _copy(export: Export, part: int, table: Table, roles: list[str], extract: Extract) -> None:
    path = export.scratch / "cells.csv"
    nothing = [None] * len(roles)
    longest = limits.ID_CHARACTERS + 1
    with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
        write = csv.writer(file).writerow
        # DuckDB takes the first line break for the file's own, even one inside quotes.
        write(_types(roles))
        for line, cells, problem in table.rows():
            for row in [[problem, *nothing]] if problem else extract(cells):
                content = " | ".join(map(text, cells[:20]))[:200] if row[0] else None
                texts = [
                    c if c is None else (c if type(c) is str else text(c))[:longest] for c in row
                ]
                write([part, line, content, *texts])
    copied = export.db.read_csv(
        literal(path),
        auto_detect=False,
        header=True,
        sep=",",
        quotechar='"',
        escapechar='"',
        columns=_types(roles),
        hive_partitioning=False,
        parallel=False,
    )
    copied.insert_into("export_cells")
    path.unlink()
