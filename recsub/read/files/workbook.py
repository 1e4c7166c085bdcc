"""Excel workbooks: a table from each visible sheet."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import openpyxl

from recsub.errors import InputError
from recsub.read.files.unpack import Part
from recsub.read.tables.grid import find_table
from recsub.read.tables.table import Options, Row, Table

_LAST_ROW = 2**20


@contextmanager
def _explained(part: Part) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Exception:  # openpyxl passes on whatever its zip and XML parsers raise.
        raise InputError(
            f"{part.name} is damaged, declares XML entities, or is not an XLSX workbook."
            " Save it again as XLSX or CSV."
        ) from None


def read(part: Part, options: Options) -> list[Table]:
    with _explained(part):
        packed = io.BytesIO(part.path.read_bytes())
        book = openpyxl.load_workbook(packed, read_only=True, data_only=True, keep_links=False)
    tables = []
    for sheet in book.worksheets:
        wanted = (options.get("sheet") or "").casefold()
        if wanted == sheet.title.casefold() or (not wanted and sheet.sheet_state == "visible"):
            table = find_table(part.name, partial(_rows, part, sheet), options)
        else:
            table = Table(part.name, [], [], lambda: iter(()))
        table.sheet = sheet.title
        tables.append(table)
    return tables


def _rows(part: Part, sheet: Any) -> Iterator[Row]:
    # Some programs state the sheet's size wrongly, which would cut it short.
    sheet.reset_dimensions()
    rows = sheet.iter_rows()
    for line in range(1, _LAST_ROW + 2):
        with _explained(part):
            row = next(rows, None)
            cells = [_value(cell) for cell in row or ()]
        if row is None:
            return
        yield line, cells, None
    raise InputError(f"{part.name} has more rows than a sheet can hold. Export it as CSV.")


def _value(cell: Any) -> Any:
    value = cell.value
    if isinstance(value, datetime.date | datetime.time):
        # In an id's place this is called out: it was `3-12` or `MAR1` once.
        return f"#DATE {value}"
    if type(value) is int and abs(value) >= 10**15:
        return float(value)
    if type(value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))
    return value
