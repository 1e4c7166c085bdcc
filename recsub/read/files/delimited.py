"""CSV and its kin: finds the separator, and splits lines into cells."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from recsub.database import literal
from recsub.read import limits
from recsub.read.files.text import END_BYTES, Text
from recsub.read.files.unpack import damaged
from recsub.read.tables.grid import find_table
from recsub.read.tables.header import extent, is_comment, named_header
from recsub.read.tables.scan import TEXT, Kind, Picker, Scan, quoted
from recsub.read.tables.table import Findings, Options, Row, Table, head_of, is_number, mostly
from recsub.read.terms import is_total

_SEPARATORS = {"\t": "tabs", ",": "commas", ";": "semicolons", "|": "bars", "\x01": "Ctrl-A"}


def read(text: Text, options: Options) -> list[Table]:
    csv.field_size_limit(limits.LINE_CHARACTERS)
    head: list[str] = head_of(text.lines())
    separator = options.get("separator") or _separator(head, options)
    escape = "\\" if _has_backslashes(head, separator) else None
    table = find_table(
        text.name, lambda *picker: _split(text.lines(), separator, escape, *picker), options
    )
    name = {**_SEPARATORS, " ": "spaces"}.get(separator, repr(separator))
    setting = {"\t": "tab", " ": "space"}.get(separator, separator)
    table.findings.add(
        Findings([f"Fields are separated by {name}."], {options.setting("separator"): setting})
    )
    table.findings.add(text.findings)
    tail, ended = _tail(text, separator, escape)
    if not ended:
        _check_last_row(table, tail, list(_split(head, separator, escape)))
    rows = table.rows

    def check() -> None:
        text.check()
        table.findings.understood[:] = [n for n in table.findings.understood if "text is" not in n]
        table.findings.add(text.findings)

    def checked_rows(*picker: Picker) -> Iterator[Row]:
        check()
        return rows(*picker)

    def by_line(db: DuckDBPyConnection, kinds: dict[int, Kind]) -> DuckDBPyRelation:
        check()
        return _cells_by_line(text.scan_lines(db), table, separator, escape, kinds)

    table.rows = checked_rows
    if table.sample and separator != " ":
        at_once = partial(_cells_at_once, table, text, separator)
        plain = not escape and _is_plain(table, head, tail)
        table.scan = Scan(by_line, text.count_lines, at_once if plain else None)
    return [table]


def _split(
    lines: Iterable[str], separator: str, escape: str | None = None, picker: Picker | None = None
) -> Iterator[Row]:
    """Rows of cells. A stray quote spoils its own line, and not all that follow."""
    source, again, record = iter(lines), deque[str](), list[str]()

    number = 1

    def feed() -> Iterator[str]:
        nonlocal number
        while True:
            if picker and not record and not again:
                number = picker.advance(source, number) or 0
            if not number or not (line := again.popleft() if again else next(source, "")):
                return
            record.append(line)
            yield line

    def reader(lines: Iterable[str], strict: bool, escape: str | None) -> Iterator[list[str]]:
        return csv.reader(
            lines, delimiter=separator, escapechar=escape, skipinitialspace=True, strict=strict
        )

    while True:
        try:
            for cells in reader(feed(), True, escape):
                if number == 1 and record[0].lower().startswith(("sep=", '"sep=')):
                    cells = []
                yield number, cells, None
                number += len(record)
                record.clear()
            return
        except csv.Error:
            line = record[0].rstrip("\r\n")
            again.extendleft(reversed(record[1:]))
            record.clear()
        if not escape and _has_backslashes([line], separator):
            # The first such line came after the sample.
            yield number, next(reader([line], False, "\\")), None
        elif separator == "\t":
            # Product feeds do not quote, so there a quote is text.
            yield number, line.split("\t"), None
        elif line.count('"') % 2:
            yield number, [line], "unclosed quote"
        else:
            yield number, next(reader([line], False, escape)), None
        number += 1


def _separator(head: list[str], options: Options) -> str:
    if head and (declared := re.match(r'"?sep=([^"\r\n])', head[0], re.IGNORECASE)):
        return declared[1]
    head = [line[:20_000] for line in head[:300]]
    lines = [line for line in head if line.strip() and not line.startswith("# ")]
    splits = {mark: list(_split(head, mark)) for mark in _SEPARATORS if mark in "".join(head)}
    counts = {mark: sum(len(row[1]) > 1 for row in rows) for mark, rows in splits.items()}
    headers = {
        mark: (-rows[place][0], len(rows[place][1]))
        for mark, rows in splits.items()
        if (place := named_header(rows, options.get("columns").values())) is not None
    }
    if headers:
        return max(headers, key=lambda mark: (counts[mark] * 2 > len(lines), headers[mark][::-1]))
    if mostly((re.match(r"[^\s,;|]+:\s", line) for line in lines), 0.95):
        return ":"
    most = max(counts.values(), default=0)
    if most * 2 < len(lines) and len(lines) > 1 and mostly(" " in line.strip() for line in lines):
        return " "
    common = [mark for mark, count in counts.items() if count >= 0.8 * most]
    if not common or "\t" in common:
        return "\t" if common else ","
    # Lists and decimal commas come after the id, so the separator is the mark that comes first.
    return min(common, key=lambda mark: sum(len(row[1][0]) for row in splits[mark] if row[1]))


def _has_backslashes(head: list[str], separator: str) -> bool:
    """Whether quotes inside a field are written as Spark and MySQL write them."""
    inner = re.compile(rf'\\"(?![{re.escape(separator)}\r\n"]|$)')
    return any('\\"' in line and inner.search(line) for line in head)


def _tail(text: Text, separator: str, escape: str | None) -> tuple[list[Row], bool]:
    """The last lines, each split by itself, and whether the file ends with a line break."""
    end, is_cut = text.end(), text.path.stat().st_size > END_BYTES
    lines = re.findall(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+", end)[is_cut:]
    rows = [row for line in lines[-20:] for row in _split([line], separator, escape)]
    return rows, end.endswith(("\n", "\r"))


def _check_last_row(table: Table, tail: list[Row], head: list[Row]) -> None:
    """Refuse a file that stops in the middle of a row."""
    if len(tail) < 3 or not table.sample or not extent(tail[-2][1]):
        return
    _, cells, problem = tail[-1]
    width = len(table.columns)
    body = [row for line, row, _ in head if line >= table.first_line and extent(row)][:-1]
    one_line_each = len(head) == head[-1][0]
    if problem and one_line_each and len(tail[-2][1]) >= width:
        raise damaged(table.file, "its last line ends inside quotes")
    if problem or not extent(cells) or is_comment(cells) or is_total(cells[0]):
        return
    if len(cells) == 1 and cells[0].count(" ") > 1:
        return
    short = len(cells) < width <= len(tail[-2][1]) and all(len(row) >= width for row in body)
    numbers = all(len(row) >= width and is_number(row[width - 1]) for row in body)
    if body and one_line_each and (short or (numbers and extent(cells) == width - 1)):
        raise damaged(table.file, f"its last line has {extent(cells)} of {width} fields")


def _is_plain(table: Table, head: list[str], tail: list[Row]) -> bool:
    """Whether the file may be one table to its end, with a row on each line."""
    above = islice(head, table.first_line - 1)
    ends = [cells for _, cells, _ in tail] + table.sample[:3]
    return not any(line.count('"') % 2 for line in above) and not any(
        is_total(cells[0]) or is_comment(cells) for cells in ends if cells
    )


def _cells_at_once(
    table: Table, text: Text, separator: str, db: DuckDBPyConnection, kinds: dict[int, Kind]
) -> DuckDBPyRelation:
    return db.read_csv(
        literal(text.path),
        auto_detect=False,
        header=False,
        skiprows=table.first_line - 1,
        sep=separator,
        quotechar='"',
        escapechar='"',
        columns={f"c{i}": str(kinds.get(i, TEXT)) for i in range(len(table.columns))},
        compression="none",
        hive_partitioning=False,
    ).project("*, true AS regular")


def _cells_by_line(
    lines: DuckDBPyRelation,
    table: Table,
    separator: str,
    escape: str | None,
    kinds: dict[int, Kind],
) -> DuckDBPyRelation:
    """A regular line is a whole row, and cannot be a gap, comment, note, rule or header."""
    mark, code = quoted(separator), rf"\x{{{ord(separator):x}}}"
    cell = f'(?:"(?:[^"]|"")*"|[^" {code}][^"{code}]*)?'
    whole = f"if(quotes, regexp_full_match(line, '{cell}(?:{code}{cell})*'), true)"
    if escape:
        whole += f" AND NOT contains(line, {quoted(escape)})"
    cells = f"if(quotes, quoted_cells(parts, {mark}), string_split(line, {mark}))"
    header = " OR ".join(f"c0 = {quoted(name)}" for name in table.columns[:100]) or "false"
    width = len(table.columns)
    regular = f"""whole AND starts_a_row(c0) AND NOT ({header}) AND CASE
        WHEN len(cells) < {width} THEN is_filled(cells[2]) ELSE len(cells) = {width} END"""
    picks = (
        f"nullif(if(prefix(c{i}, ' ') AND NOT quotes, ltrim(c{i}, ' '), c{i}), '') AS c{i}"
        for i in kinds
    )
    return (
        lines.project("""line, contains(line, '"') AS quotes""")
        .project("""*, if(quotes, string_split(line, '"'), NULL) AS parts""")
        .project(f"quotes, {whole} AS whole, {cells} AS cells")
        .project(", ".join(["*", *(f"cells[{i + 1}] AS c{i}" for i in {0, *kinds})]))
        .project(", ".join([f"{regular} AS regular", *picks]))
    )
