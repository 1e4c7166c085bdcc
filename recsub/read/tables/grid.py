"""Cuts the table out of a grid of cells: no titles, comments, totals or further tables."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from recsub.errors import InputError
from recsub.read import terms
from recsub.read.tables.header import extent, first_row, is_comment, looks_like_header, named_header
from recsub.read.tables.table import (
    Findings,
    Options,
    Row,
    Table,
    check_width,
    filled,
    head_of,
    is_number,
    mostly,
    pad,
    text,
)

COMMENT, NOTE, TOTAL = "comment", "note", "total row"
REPEATED_HEADER, BELOW = "repeated header", "below the table"
LAYOUT_REASONS = (COMMENT, NOTE, TOTAL, REPEATED_HEADER, BELOW)

# Past this many, lines of prose among the rows are damage and not footnotes.
_NOTES = 20


@dataclass
class _Body:
    """What the table's rows look like, to tell them from whatever else is in the grid."""

    file: str
    first_line: int
    names: list[str]
    width: int
    findings: Findings
    numeric: list[int] = field(default_factory=list)
    # Whether all rows fill the same number of cells.
    even: bool = False

    def rows(self, grid: Iterator[Row]) -> Iterator[Row]:
        width, names = self.width, set(self.names)
        started = gap = titled = False
        notes = 0
        for line, cells, problem in grid:
            if line < self.first_line:
                continue
            first = cells[0] if cells else None
            plain = type(first) is str and first[:1].isalnum() and first not in names
            if plain and len(cells) == width and not gap and filled(cells[-1]):
                started = True
                yield line, cells, problem
            elif problem:
                yield line, cells, problem
            elif not extent(cells):
                gap = started
            elif self._is_header(cells) and not titled:
                yield line, cells, REPEATED_HEADER
            elif not gap and self._is_reordered_header(cells):
                raise InputError(
                    f"{self.file}, line {line}: the header comes again with its columns in another "
                    "order. Give the parts as separate files, in one folder."
                )
            elif is_comment(cells) and not self.fits(cells):
                gap = titled = started
                yield line, cells, COMMENT
            elif notes < _NOTES and self._is_note(cells, gap):
                notes += 1
                gap = titled = started
                yield line, cells, NOTE
            elif _is_rule(cells) or (not started and self._is_units(cells)):
                yield line, cells, NOTE
            elif gap and self._starts_another(cells, titled):
                yield from self._below(line, cells, grid)
            else:
                started, gap, titled = True, False, False
                yield self._fitted(line, cells)

    def fits(self, cells: list[Any]) -> bool:
        """Whether a row has the table's width and numbers, and so is data whatever else it is."""
        numbers = (is_number(cells[column]) for column in self.numeric)
        return bool(self.numeric) and extent(cells) == self.width and all(numbers)

    def _is_header(self, cells: list[Any]) -> bool:
        names = [text(cell).strip("\ufeff ") for cell in cells[: extent(cells)]]
        return bool(self.names) and names == self.names

    def _is_reordered_header(self, cells: list[Any]) -> bool:
        names = [text(cell).strip() for cell in cells[: extent(cells)]]
        return names != self.names and sorted(names) == sorted(self.names)

    def _is_note(self, cells: list[Any], gap: bool) -> bool:
        if extent(cells) != 1 or self.width == 1 or not isinstance(cells[0], str):
            return False
        prose = " " in cells[0].strip()
        return (prose and len(cells) < self.width) or (gap and (prose or bool(self.numeric)))

    def _is_units(self, cells: list[Any]) -> bool:
        """A row under the header such as `,,(views)`."""
        numbers = any(map(is_number, cells))
        return (
            bool(self.numeric)
            and extent(cells) > 1
            and not numbers
            and sum(map(filled, cells)) <= len(self.numeric)
            and not filled(cells[0])
        )

    def _starts_another(self, cells: list[Any], titled: bool) -> bool:
        names = [cell for cell in cells if filled(cell)]
        if len(names) < 2 or any(map(is_number, names)):
            return False
        if self._is_header(cells) or all(map(terms.is_label, names)):
            return True
        differs = self.even and extent(cells) != self.width
        labelled = any(map(terms.is_label, names))
        return (labelled or titled) and (bool(self.numeric) or differs)

    def _below(self, line: int, cells: list[Any], rest: Iterator[Row]) -> Iterator[Row]:
        note = f"Another table starts on line {line} of {self.file}. From there on nothing is used."
        alike = extent(cells) == self.width
        self.findings.add(Findings(warnings=[note]) if alike else Findings([note]))
        yield line, cells, BELOW
        yield from ((later, row, BELOW) for later, row, _ in rest if extent(row))

    def _fitted(self, line: int, cells: list[Any]) -> Row:
        if extent(cells) <= self.width or not (self.names or self.even):
            return line, pad(cells, self.width), None
        return line, cells, TOTAL if any(map(terms.is_total, cells)) else "too many fields"


def _is_rule(cells: list[Any]) -> bool:
    """A line of dashes, as database clients draw under the header."""
    return all(re.fullmatch(r"[-+:| ]*---[-+:| ]*", text(cell)) for cell in cells if filled(cell))


def find_table(file: str, grid: Callable[..., Iterator[Row]], options: Options) -> Table:
    """The table in a grid. It has no columns if the grid is empty."""
    head: list[Row] = head_of(grid())
    check_width(file, max((extent(cells) for _, cells, _ in head), default=0))
    start, named = _start(file, head, options)
    if start is None:
        return Table(file, [], [], lambda: iter(()))
    line, cells, _ = head[start]
    names = [text(cell).strip() for cell in cells[: extent(cells)]] if named else []
    findings = Findings(
        [f"The header is on line {line}." if named else f"No header: data starts on line {line}."],
        {options.setting("header_line"): line if named else 0},
    )
    below = _block(head[start + named :]) or _block(head[3:start])
    columns = _columns(names, below)
    body = _Body(file, line, names, len(columns), findings)
    body.even = mostly((extent(row) == len(columns) for row in below), 0.95)
    body.numeric = [
        column
        for column in range(min(len(columns), 50))
        if mostly(is_number(row[column]) for row in below[:100] if column < len(row))
    ]
    if named and not _data_above(head, start, body):
        body.first_line = head[start + 1][0] if start + 1 < len(head) else line + 1
    return Table(
        file,
        columns,
        _sample(list(body.rows(iter(head))), body, options),
        lambda *picker: body.rows(grid(*picker)),
        findings,
        above=[row for row in head if row[0] < min(line, body.first_line)],
        first_line=body.first_line,
    )


def _sample(rows: list[Row], body: _Body, options: Options) -> list[list[Any]]:
    sample = [cells for _, cells, problem in rows if not problem]
    for line, cells, problem in rows:
        if not sample and problem not in LAYOUT_REASONS:
            quoted = "" if options.private else f" in {' | '.join(map(text, cells))[:200]!r}"
            raise InputError(
                f"{body.file}, line {line}: {problem}{quoted},"
                f" and no row fits the header's {body.width} fields. Put values that hold the"
                f" separator in quotes, or set {options.setting('separator')}."
            )
    return sample


def _start(file: str, head: list[Row], options: Options) -> tuple[int | None, bool]:
    """The place of the table's first row in `head`, and whether that is a header."""
    wanted = options.get("header_line")
    if wanted:
        for place, (line, cells, _) in enumerate(head):
            if line == wanted and extent(cells):
                return place, True
        setting = options.setting("header_line")
        raise InputError(f"{file}: {setting} is {wanted}, but no header is found on that line.")
    if wanted is None:
        named = named_header(head, options.get("columns").values())
        if named is not None:
            return named, True
    start = first_row(head)
    if start is None or wanted == 0:
        return start, False
    return start, looks_like_header(head[start][1], _block(head[start + 1 :]))


def _block(rows: list[Row]) -> list[list[Any]]:
    """The rows up to the first gap that has enough rows above it to judge by."""
    block: list[list[Any]] = []
    for _, cells, problem in rows:
        if extent(cells) and not is_comment(cells):
            block += [] if problem else [cells]
        elif len(block) >= 3:
            break
    return block


def _columns(names: list[str], below: list[list[Any]]) -> list[str]:
    if not names:
        extents = [extent(row) for row in below] or [0]
        usual = sorted(extents)[len(extents) // 2]
        return [""] * (usual if mostly((e == usual for e in extents), 0.95) else max(extents))
    # A list that was written without quotes runs on past the header.
    plural = len(names) == 2 and terms.has(names[1], terms.TARGET) and names[1][-1] in "sS"
    if plural and mostly(extent(row) > 2 for row in below):
        return names + names[1:] * (max(map(extent, below)) - 2)
    # R leaves its column of row numbers out of the header.
    first = 0 if below and below[0][0] == "0" else 1
    numbered = (len(r) == len(names) + 1 and r[0] == str(n) for n, r in enumerate(below, first))
    return ["", *names] if len(below) > 2 and all(numbered) else names


def _data_above(head: list[Row], start: int, body: _Body) -> bool:
    """Take in the rows above a header that sorting has moved down among them."""
    top = start
    while top and body.fits(head[top - 1][1]) and not is_comment(head[top - 1][1]):
        top -= 1
    body.first_line = head[top][0]
    return top < start
