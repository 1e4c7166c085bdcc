"""How the rows of a similarity table become pairs."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from recsub.read.tables.scan import NUMBER, TEXT, Kind
from recsub.read.tables.table import Findings, Table, is_typed_number
from recsub.settings.exports import Direction

# A target and its score, if it has one.
Entry = tuple[Any, Any]


@dataclass
class Flat:
    """How DuckDB gets a regular row's entries, in SQL over the columns c0, c1, ..."""

    kinds: dict[int, Kind]
    targets: str
    # A list as long as `targets`: of numbers if they are `typed`, or else of text.
    numbers: str | None = None
    typed: bool = False
    regular: str = "true"
    # Named expressions that the others share.
    shared: list[str] = field(default_factory=list)


@dataclass
class Shape:
    source: int
    direction: Direction
    findings: Findings
    # Either the columns of a table with one pair per row,
    target: int | None = None
    score: int | None = None
    # or a function from a row to its entries, which raises ValueError with the reason if it cannot.
    entries: Callable[[list[Any]], list[Entry]] | None = None
    # How DuckDB reads the same from one of the table's parts, if it can.
    flat: Callable[[Table], Flat | None] = lambda _: None

    def read(self, cells: list[Any]) -> list[Entry]:
        if self.entries:
            return self.entries(cells)
        return [(cells[self.target or 0], None if self.score is None else cells[self.score])]

    def sample(self, cells: list[Any]) -> list[Entry]:
        """The first entries of a row, if it can be read."""
        try:
            return self.read(cells)[:20]
        except ValueError:
            return []


def number_kind(cells: list[Any]) -> str:
    """How to ask DuckDB for scores such as these."""
    return NUMBER if cells and all(map(is_typed_number, cells)) else TEXT
