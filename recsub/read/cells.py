"""Brings the cells that matter into DuckDB.

DuckDB reads a file's regular rows into `export_scanned`. Python reads the others, as text, into
`export_cells`.
"""

import csv
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import duckdb

from recsub import sql
from recsub.database import literal
from recsub.read import limits
from recsub.read.export import Export
from recsub.read.tables.scan import NUMBER, TEXT, Kind, Picker
from recsub.read.tables.table import Row, Table, is_typed_number, text

# Turns a row's cells into rows of: why it is unreadable (or None), then a value for each role.
Extract = Callable[[list[Any]], Iterable[Sequence[Any]]]
# DuckDB's rows of a table, one for each line, if it can read them.
Select = Callable[[Table], duckdb.DuckDBPyRelation | None]

# What DuckDB raises at a file that is not as regular as its first rows.
IRREGULAR = (
    duckdb.InvalidInputException,
    duckdb.ConversionException,
    duckdb.NotImplementedException,
)
# With more irregular lines than this, listing them takes memory and saves little.
_IRREGULAR_LINES = 1_000_000


def stage_columns(export: Export, roles: dict[str, int | None], number: str | None = None) -> None:
    """Make `export_cells`: each row of the export in order, with a column or NULL for each role."""
    db = export.db
    given = {role: pick for role, pick in roles.items() if pick is not None}

    def extract(cells: list[Any]) -> list[list[Any]]:
        return [[None, *(None if pick is None else cells[pick] for pick in roles.values())]]

    def select(table: Table) -> duckdb.DuckDBPyRelation | None:
        kinds: dict[int, Kind] = dict.fromkeys(given.values(), TEXT)
        if number in given and all(map(is_typed_number, table.values(given[number]) or [""])):
            kinds[given[number]] = NUMBER
        picks = [f"c{pick}::VARCHAR AS {role}" for role, pick in given.items()]
        if table.scan is None:
            return None
        return table.scan.by_line(db, kinds).project(", ".join(["regular", *picks]))

    stage(export, list(roles), extract, dict.fromkeys(given, TEXT), select)
    if not len(db.table("export_cells")):
        sql.run(db, "read/add_scanned")
    elif len(db.table("export_scanned")):
        sql.run(db, "read/add_scanned")
        sql.run(db, "read/sort_cells")
    db.execute("DROP TABLE export_scanned")


def stage(
    export: Export, roles: list[str], extract: Extract, scanned: dict[str, str], select: Select
) -> None:
    """Make `export_scanned` with the columns `scanned`, and `export_cells` with `roles`."""
    _create(export, "export_cells", _types(roles))
    places = {"part": "INTEGER", "shift": "BIGINT", "regular": "BOOLEAN"}
    _create(export, "export_scanned", places | scanned)
    for part, table in enumerate(export.tables):
        irregular = _scan(export, part, table, select)
        if irregular is None:
            sql.run(export.db, "read/hand_over", part=part, starts="1", stops="")
            _copy(export, part, table.rows(), roles, extract)
        elif irregular:
            picker = Picker(irregular, table.first_line)
            _copy(export, part, _picked(table, picker), roles, extract)
            # As text, since binding a long list is slow.
            starts, stops = (",".join(map(str, ends)) for ends in (picker.starts, picker.stops))
            if table.scan and table.scan.count_lines:
                sql.run(export.db, "read/hand_over", part=part, starts=starts, stops=stops)


def _types(roles: list[str]) -> dict[str, str]:
    texts = dict.fromkeys(["content", "problem", *roles], TEXT)
    return {"part": "INTEGER", "line": "BIGINT", **texts}


def _create(export: Export, name: str, types: dict[str, str]) -> None:
    columns = ", ".join(f"{column} {kind}" for column, kind in types.items())
    export.db.execute(f"CREATE OR REPLACE TEMP TABLE {name} ({columns})")


def _scan(export: Export, part: int, table: Table, select: Select) -> list[int] | None:
    """Let DuckDB read the part. Returns its irregular lines, or None if Python must read all."""
    db = export.db
    try:
        if table.scan is None or (relation := select(table)) is None:
            return None
        db.register("export_scan", relation)
        shift = 1 - len(db.table("export_scanned"))
        ((lines,),) = sql.run(db, "read/scan", part=part, shift=shift).fetchall()
    except IRREGULAR:
        return None
    if table.scan.count_lines and lines != table.scan.count_lines():
        return None
    if table.first_line > 1:
        sql.run(db, "read/hand_over", part=part, starts="1", stops=str(table.first_line))
    values = {"part": part, "first_line": table.first_line, "most": _IRREGULAR_LINES}
    irregular: list[int] = sql.row(db, "read/irregular_lines", **values)["lines"]
    return irregular if len(irregular) < _IRREGULAR_LINES else None


def _picked(table: Table, picker: Picker) -> Iterator[Row]:
    for row in table.rows(picker):
        # After a note or the table's end, a line may be none of its rows, however regular.
        picker.skips = not row[2]
        yield row


def _copy(
    export: Export, part: int, rows: Iterator[Row], roles: list[str], extract: Extract
) -> None:
    path = export.scratch / "cells.csv"
    nothing = [None] * len(roles)
    longest = limits.ID_CHARACTERS + 1
    with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
        write = csv.writer(file).writerow
        # DuckDB takes the first line break for the file's own, even one inside quotes.
        write(_types(roles))
        for line, cells, problem in rows:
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
