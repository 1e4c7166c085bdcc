"""Writes CSV files that a spreadsheet shows as text and never runs."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from duckdb import DuckDBPyRelation

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def inert(cell: object) -> object:
    """Put an apostrophe before text that a spreadsheet would take for a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell


def write_rows(path: Path, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    """Write a small table."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(inert, header))
        writer.writerows(map(inert, row) for row in rows)


def inert_table(table: "DuckDBPyRelation") -> "DuckDBPyRelation":
    """`inert`, on every text column of a query of ours."""
    starts = ", ".join(str(ord(start)) for start in _FORMULA_STARTS)
    columns = [
        f"""if(ascii("{name}") IN ({starts}), '''' || "{name}", "{name}") AS "{name}" """
        if kind == "VARCHAR"
        else f'"{name}"'
        for name, kind in zip(table.columns, map(str, table.types), strict=True)
    ]
    return table.project(", ".join(columns))


def write_table(path: Path, table: "DuckDBPyRelation") -> None:
    """Write a table of any size."""
    inert_table(table).write_csv(str(path), header=True)
