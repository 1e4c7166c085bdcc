"""How the rows of a similarity table become pairs."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from recsub.read.tables.table import Findings
from recsub.settings.exports import Direction

# A target and its score, if it has one.
Entry = tuple[Any, Any]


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
