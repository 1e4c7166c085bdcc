"""A table as found in a file, before anyone knows what its columns mean."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import islice
from typing import Any

from recsub.errors import InputError
from recsub.read import limits
from recsub.read.tables.scan import Picker, Scan
from recsub.read.terms import is_label, key
from recsub.settings.base import nearest
from recsub.settings.exports import ExportSettings

# A row's line, its cells, and why it is no data, if it is not.
Row = tuple[int, list[Any], str | None]

_NUMBER = re.compile(r"\s*[-+\u2212]?[.,]?\d[\d.,'\u2019\s]*([eE][-+]?\d+)?\s*%?\s*")


class NotUnderstoodError(InputError):
    """A sound table that is not the kind of export that was asked for."""


class Numeral(str):
    """A number that its file typed as one, spelled as it was there: `1.10` may be an id."""


@dataclass(frozen=True)
class Options:
    """The settings for one kind of export."""

    kind: str
    settings: ExportSettings

    def get(self, name: str) -> Any:
        return getattr(self.settings, self.setting(name), None)

    @property
    def private(self) -> bool:
        """Whether its cells may be customers' names and addresses, which no message may quote."""
        return self.kind == "orders"

    def setting(self, name: str) -> str:
        return f"{self.kind}_{name}"


@dataclass
class Findings:
    """What was worked out and why, the settings that say the same, and what looks wrong."""

    understood: list[str] = field(default_factory=list)
    suggested_settings: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def add(self, other: "Findings") -> None:
        self.understood += [note for note in other.understood if note not in self.understood]
        self.warnings += [note for note in other.warnings if note not in self.warnings]
        self.suggested_settings |= other.suggested_settings


@dataclass
class Table:
    file: str
    # An unnamed column is "".
    columns: list[str]
    # The first rows of data, each at least as long as `columns`.
    sample: list[list[Any]]
    # All rows. If there is a `scan`, it may be given a Picker, and then has only those picked.
    rows: Callable[..., Iterator[Row]]
    findings: Findings = field(default_factory=Findings)
    sheet: str | None = None
    # Whether ids are as a program stored them, with no stray spaces or spreadsheet guards.
    verbatim: bool = False
    # The rows before the table.
    above: list[Row] = field(default_factory=list)
    scan: Scan | None = None
    first_line: int = 1
    # The tool that wrote it, if that is known.
    dialect: str | None = None
    # How many rows the whole report has, if the file says so.
    rows_in_all: int | None = None
    # Whether it is a reply of an API that says that another follows.
    has_next_page: bool = False

    def __post_init__(self) -> None:
        check_width(self.file, len(self.columns))

    @property
    def name(self) -> str:
        return f"{self.file}, sheet {self.sheet!r}" if self.sheet else self.file

    @property
    def named(self) -> bool:
        return any(self.columns)

    def without_default_names(self) -> "Table":
        """Names that a program made up, such as `_c0` or `column_1`, say nothing."""
        default = (re.fullmatch(r"(_c|_|col|column_?|V|X|f)?\d+", name) for name in self.columns)
        return replace(self, columns=[""] * len(self.columns)) if all(default) else self

    def values(self, column: int) -> list[Any]:
        """A column's filled cells in the sample."""
        return [row[column] for row in self.sample if filled(row[column])]

    def texts(self, column: int) -> list[str]:
        return [text(cell).strip() for cell in self.values(column)]

    def is_numeric(self, column: int) -> bool:
        return mostly(map(is_number, self.values(column)))

    def is_index(self, column: int) -> bool:
        """Whether a column only numbers the rows, as a data frame's index does."""
        name = key(self.columns[column])
        unnamed = name in ("", "index", "unnamed0", "row", "level0", "indexlevel0")
        return self.named and unnamed and all(map(str.isdigit, self.texts(column)))

    def reference(self, column: int) -> str:
        """How a setting names a column."""
        name = self.columns[column]
        return name if name and self.columns.count(name) == 1 else str(column + 1)

    def references(self, roles: dict[str, int]) -> dict[str, str]:
        """The setting that gives these columns their roles."""
        return {role: self.reference(column) for role, column in roles.items()}

    def label(self, *columns: int) -> str:
        """How a sentence names columns."""
        names = [
            repr(self.columns[i][:80]) if self.columns[i] else f"column {i + 1}" for i in columns
        ]
        return ", ".join(names[:12]) + (", ..." if len(names) > 12 else "")

    def in_words(self, roles: dict[str, int]) -> list[str]:
        return [f"{role} in {self.label(column)}" for role, column in roles.items()]

    def given(self, options: Options) -> dict[str, int]:
        """The columns that the user named, by role."""
        setting = options.setting("columns")
        return {role: self.find(name, setting) for role, name in options.get("columns").items()}

    def look_up(self, name: str) -> int | None:
        """The column with this name or number, or else the only one that is named alike."""
        if name in self.columns:
            return self.columns.index(name)
        if name.isdecimal() and 1 <= int(name) <= len(self.columns):
            return int(name) - 1
        alike = [i for i, column in enumerate(self.columns) if column and key(column) == key(name)]
        return alike[0] if len(alike) == 1 else None

    def find(self, name: str, setting: str) -> int:
        """The column that a setting names."""
        if (column := self.look_up(name)) is None:
            hint = nearest(name, filter(None, self.columns))
            raise self.refusal(f"{setting} names {name!r}, which is not there", hint)
        return column

    def refusal(self, found: str, advice: str) -> NotUnderstoodError:
        columns = self.label(*range(len(self.columns)))
        seen = f"Its columns are {columns}" if self.named else "It has no header"
        return NotUnderstoodError(f"{self.name}: {found}. {seen}. {advice}".rstrip())

    def filled_down(self, column: int) -> "Table":
        """This table with each empty cell of a column taking the value above it."""

        def fill(rows: Iterable[Row]) -> Iterator[Row]:
            above = None
            for line, cells, problem in rows:
                if problem:
                    # The row may have started another item.
                    above = None
                    yield line, cells, problem
                else:
                    above = cells[column] if filled(cells[column]) else above
                    yield line, [*cells[:column], above, *cells[column + 1 :]], None

        sample = [cells for _, cells, _ in fill((0, cells, None) for cells in self.sample)]
        return replace(self, sample=sample, rows=lambda: fill(self.rows()), scan=None)

    def arranged(self, columns: list[str]) -> "Table":
        """This table with its columns in the order of another part's."""
        own = [key(name) for name in self.columns]
        wanted = [key(name) for name in columns]
        if own == wanted:
            return self
        order = [own.index(name) if name in own else None for name in wanted]

        def arrange(cells: list[Any]) -> list[Any]:
            return [None if i is None else cells[i] for i in order] if self.named else cells

        def rows() -> Iterator[Row]:
            for line, cells, problem in self.rows():
                yield line, cells if problem else pad(arrange(cells), len(columns)), problem

        sample = [pad(arrange(cells), len(columns)) for cells in self.sample]
        return replace(self, columns=columns, sample=sample, rows=rows, scan=None)


Record = tuple[int, dict[str, Any] | None]


def record_table(
    file: str, records: Callable[..., Iterator[Record]], note: str, options: Options | None = None
) -> Table:
    """A table of records whose fields name themselves. An unreadable record is None."""
    head = [flatten(record, file) for _, record in head_of(records()) if record is not None]
    if options and options.kind == "catalog":
        # A field such as `discontinued` may be on a few products only, far down the file.
        head += _with_new_fields(file, records(), {name for record in head for name in record})
    columns = list(dict.fromkeys(name for record in head for name in record))

    def rows(*picker: Picker) -> Iterator[Row]:
        for line, record in records(*picker):
            if record is None:
                yield line, [], "not a record"
            else:
                flat = flatten(record, file)
                yield line, [flat.get(name) for name in columns], None

    check_width(file, len(columns))
    sample = [[record.get(name) for name in columns] for record in head]
    return Table(file, columns, sample, rows, Findings([note]), verbatim=True)


def _with_new_fields(
    file: str, records: Iterator[Record], seen: set[str]
) -> Iterator[dict[str, Any]]:
    for _, record in records:
        flat = flatten(record or {}, file)
        if not seen.issuperset(flat):
            seen.update(flat)
            check_width(file, len(seen))
            yield flat


def head_of(rows: Iterator[Any]) -> list[Any]:
    """The first rows: fewer of them where they are long."""
    head, size = [], 0
    for row in islice(rows, limits.SAMPLE_ROWS):
        head.append(row)
        size += len(str(row))
        if size > limits.SAMPLE_CHARACTERS and len(head) > 20:
            break
    return head


def flatten(record: dict[str, Any], file: str, depth: int = 0) -> dict[str, Any]:
    """Spread out nested records as `input.itemId`. A mapping keyed by ids stays one cell."""
    if depth > limits.NESTING:
        raise too_deep(file)
    flat: dict[str, Any] = {}
    for name, value in record.items():
        if is_record(value):
            inner = flatten(value, file, depth + 1)
            flat |= {f"{name}.{part}": cell for part, cell in inner.items()}
        else:
            flat[name] = value
    return flat


def is_record(value: object) -> bool:
    """Whether a value has fields, as opposed to mapping ids to scores."""
    if not isinstance(value, dict) or not value:
        return False
    labels = sum(map(is_label, islice(value, 50)))
    # A mapping's values are all of one kind, and one of its ids may happen to be a label.
    alike = all(map(is_number, value.values())) or all(type(v) is list for v in value.values())
    return labels * 2 >= min(len(value), 50) or (labels > 0 and not alike)


def too_deep(file: str) -> InputError:
    return InputError(f"{file} is nested more than {limits.NESTING} deep. Export a flat table.")


def check_width(file: str, width: int) -> None:
    if width > limits.COLUMNS:
        raise InputError(
            f"{file} has {width:,} columns, and the limit is {limits.COLUMNS:,}."
            " Export only those that are needed, or one pair per row."
        )


def text(cell: object) -> str:
    """A cell as text. A whole number that was stored as a float gets no `.0`."""
    if isinstance(cell, str):
        return cell
    if cell is None:
        return ""
    if isinstance(cell, float) and cell.is_integer():
        # Past 15 digits a float has lost the end of an id, and this spelling is called out.
        return str(int(cell)) if abs(cell) < 1e15 else f"{cell:.14E}"
    if isinstance(cell, list) and len(cell) == 1 and isinstance(cell[0], str):
        return cell[0]
    return cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)


def filled(cell: object) -> bool:
    # NaN, which alone differs from itself, is how a column of floats has a gap.
    return bool(cell.strip()) if isinstance(cell, str) else cell is not None and cell == cell


def is_typed_number(cell: object) -> bool:
    return isinstance(cell, int | float | Decimal | Numeral) and not isinstance(cell, bool)


def is_number(cell: object) -> bool:
    if type(cell) is str:
        return len(cell) < 60 and bool(_NUMBER.fullmatch(cell))
    return is_typed_number(cell)


def mostly(answers: Iterable[object], share: float = 0.7) -> bool:
    """Whether there are answers, and at least this share of them are true."""
    truths = [bool(answer) for answer in answers]
    return bool(truths) and sum(truths) >= share * len(truths)


def pad(cells: list[Any], width: int) -> list[Any]:
    return cells + [None] * (width - len(cells))
