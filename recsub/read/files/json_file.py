"""JSON and JSON Lines: finds the records, the rows or the mapping from item to neighbours."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import Any

from recsub.errors import InputError
from recsub.read import limits, terms
from recsub.read.files import json_scan
from recsub.read.files.json_stream import DECODER, JsonStream
from recsub.read.files.text import Text
from recsub.read.files.unpack import damaged
from recsub.read.tables.grid import find_table
from recsub.read.tables.scan import Picker
from recsub.read.tables.table import Findings, Options, Record, Row, Table, is_record, record_table

# A line and the value on it. An entry of a mapping is a tuple, and an unreadable line is None.
Values = Iterator[tuple[int, Any]]

_WRAPPERS = terms.word_set("data rows records entries edges nodes pairs links rules resources")
_PLURALS = terms.TARGET - {"target"} | terms.word_set(
    "items products pages similarities similarity"
)
# An object with more keys than this is a mapping, and no record or envelope.
_FIELDS = 100


def read(text: Text, options: Options) -> list[Table]:
    text.check()
    lines = _is_json_lines(text)

    def values(*picker: Picker) -> Values:
        return _lines(text, *picker) if lines else _document(text)

    head = [value for _, value in islice(values(), 20) if value is not None]
    note = f"The file is JSON{' Lines' if lines else ''}."
    # An API says how much more there is before or after the rows of its reply.
    ends = text.start + text.end()
    if head and all(isinstance(value, list) for value in head):
        table = find_table(text.name, lambda: _rows(values()), options)
        table.findings.add(Findings([note]))
        count = re.search(r'"row_?[Cc]ount"\s*:\s*(\d{1,15})', ends)
        table.rows_in_all = int(count[1]) if count else None
    elif head and (isinstance(head[0], tuple) or _are_small_mappings(head)):
        table = _mapping_table(text.name, lambda: _entries(values()), note, options)
    else:
        table = record_table(text.name, lambda *picker: _records(values(*picker)), note, options)
        table.scan = json_scan.offer(text, table, values()) if lines else None
        table.has_next_page = not lines and _has_next_page(ends)
    table.verbatim = True
    table.findings.add(text.findings)
    return [table]


def _has_next_page(ends: str) -> bool:
    """As Google's APIs say it, or GraphQL where its records are not nested in another's."""
    graphql = r'^[^\[]*"hasNextPage"\s*:\s*true|"hasNextPage"\s*:\s*true[^\]]*$'
    return bool(re.search(r'"nextPageToken"\s*:\s*"[^"]|' + graphql, ends))


def _is_json_lines(text: Text) -> bool:
    lines: list[str] = []
    # A document may be one line of any length, and is then read in pieces.
    with suppress(InputError):
        lines = list(islice(filter(_has_json, text.lines()), 3))
    if len(lines) < 2:
        return False
    whole = [isinstance(_parse(line), dict | list) for line in lines]
    damaged_first = len(lines[0].strip()) > 20 and not lines[0].rstrip().endswith(("[", "{", ","))
    return whole[0] or (damaged_first and all(whole[1:]))


def _has_json(line: str) -> bool:
    return bool(line.strip()) and not line.startswith(("//", "#", "```"))


def _parse(line: str) -> Any:
    try:
        return DECODER.decode(line.lstrip("\ufeff"))
    except ValueError:
        return None


def _lines(text: Text, picker: Picker | None = None) -> Values:
    lines, number = text.lines(), 0
    while number := (picker.advance(lines, number + 1) or 0) if picker else number + 1:
        if not (line := next(lines, "")):
            return
        if _has_json(line):
            value = _parse(line)
            if value is None and not line.endswith(("\n", "\r")):
                raise damaged(text.name, f"its last line, {number}, is not whole JSON")
            yield number, value


def _document(text: Text) -> Values:
    with text.open() as file:
        stream = JsonStream(text, file)
        while stream.peek():
            yield from _container(stream)


def _container(stream: JsonStream, depth: int = 0) -> Values:
    if stream.peek() == "[":
        for line in stream.elements():
            yield line, stream.value()
        return
    start, keys = stream.line, stream.keys()
    held: list[tuple[int, tuple[str, Any]]] = []
    for name in keys:
        envelope = depth < 4 and not any(_names_an_id(field) for _, (field, _) in held)
        if envelope and _is_wrapper(name) and stream.peek() in ("[", "{"):
            above = dict(entry for _, entry in held)
            yield from _under_header(above, start, _container(stream, depth + 1))
            _skip_rest(stream, keys, name)
            return
        held.append((stream.line, (name, stream.value())))
        if len(held) > _FIELDS:
            yield from chain(held, ((stream.line, (key, stream.value())) for key in keys))
            return
    fields = dict(entry for _, entry in held)
    if "error" in fields and not isinstance(fields["error"], list | None):
        raise InputError(f"{stream.text.name} is an error message, not an export. Fetch it again.")
    if any(map(_names_an_id, fields)) and is_record(fields):
        yield from ((start, record) for record in _by_rows(fields))
    else:
        yield from held


def _under_header(above: dict[str, Any], line: int, rows: Values) -> Values:
    """The rows, after their column names if the envelope gives those, as pandas and GA4 do."""
    if "metricHeaders" in above or "metric_headers" in above:
        yield line, _ga4_cells(above, "Headers", "name")
        rows = ((number, _ga4_cells(row, "Values", "value")) for number, row in rows)
    elif isinstance(above.get("columns"), list):
        yield line, above["columns"]
    yield from rows


def _ga4_cells(row: Any, part: str, field: str) -> list[Any] | None:
    try:
        # Google's Python client writes metric_values for metricValues.
        part = part if f"metric{part}" in row else f"_{part.lower()}"
        return [cell.get(field) for cell in row[f"dimension{part}"] + row[f"metric{part}"]]
    except (AttributeError, KeyError, TypeError):
        return None


def _is_wrapper(name: str) -> bool:
    return name.lower() in _WRAPPERS or (terms.is_label(name) and terms.has(name, _PLURALS))


def _names_an_id(name: str) -> bool:
    if terms.key(name) in ("nextpagetoken", "pageinfo"):
        return False
    meaning = terms.ID | terms.SOURCE | terms.PAGE | terms.ACTION
    return (
        terms.is_label(name) and terms.has(name, meaning) and not terms.has(name, terms.DESCRIPTIVE)
    )


def _skip_rest(stream: JsonStream, keys: Iterator[str], wrapper: str) -> None:
    for name in keys:
        value = stream.value()
        if _names_an_id(name) or (_is_wrapper(name) and isinstance(value, list) and value):
            raise InputError(
                f"{stream.text.name} has both {wrapper!r} and {name!r} at its top, so its table"
                " cannot be told. Export an array of records, or one record per line."
            )


def _by_rows(fields: dict[str, Any]) -> list[dict[str, Any]]:
    """One record, or the rows of a data frame that was saved column by column."""
    columns = list(fields.values())
    if all(isinstance(c, list) and len(c) == len(columns[0]) for c in columns):
        return [dict(zip(fields, row, strict=True)) for row in zip(*columns, strict=True)]
    if all(isinstance(c, dict) and c.keys() == columns[0].keys() for c in columns):
        return [{name: fields[name][row] for name in fields} for row in columns[0]]
    return [fields]


def _are_small_mappings(head: list[Any]) -> bool:
    """Lines such as {"a": ["b", "c"]}, whose keys are ids and so never come twice."""
    names = [name for value in head if isinstance(value, dict) for name in value]
    return len(head) > 1 and len(names) == len(set(names)) > 1


def _records(values: Values) -> Iterator[Record]:
    return ((line, value if isinstance(value, dict) else None) for line, value in values)


def _rows(values: Values) -> Iterator[Row]:
    # Rows are counted, as one line may hold them all.
    for number, (_, value) in enumerate(values, 1):
        yield (number, value, None) if isinstance(value, list) else (number, [], "not a record")


def _entries(values: Values) -> Iterator[Row]:
    for line, value in values:
        if isinstance(value, dict):
            yield from ((line, list(entry), None) for entry in value.items())
        elif isinstance(value, tuple):
            yield line, list(value), None
        else:
            yield line, [], "not a record"


def _mapping_table(
    file: str, entries: Callable[[], Iterator[Row]], note: str, options: Options
) -> Table:
    sample = [cells for _, cells, problem in islice(entries(), limits.SAMPLE_ROWS) if not problem]
    note += " It maps each key to a value."
    if sum(is_record(value) for _, value in sample) * 2 <= len(sample):
        return Table(file, ["", ""], sample, entries, Findings([note]))

    def records() -> Iterator[Record]:
        for line, cells, problem in entries():
            fits = not problem and isinstance(cells[1], dict)
            yield line, {"key": cells[0], **cells[1]} if fits else None

    return record_table(file, records, note, options)
