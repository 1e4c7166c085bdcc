"""DuckDB reads the regular rows of a table, and Python only the others."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from duckdb import DuckDBPyConnection, DuckDBPyRelation

# What a column is wanted as: TEXT, NUMBER, a list `[kind]` or a record `{field: kind}`.
Kind = str | list["Kind"] | dict[str, "Kind"]
TEXT, NUMBER = "VARCHAR", "DOUBLE"

# Gives the wanted columns as c0, c1, ..., and `regular`: whether Python would read the row alike.
Cells = Callable[[DuckDBPyConnection, dict[int, Kind]], DuckDBPyRelation]


@dataclass(frozen=True)
class Scan:
    """DuckDB's reading of a file."""

    # One row for each line of the file, in order.
    by_line: Cells
    # How many rows that has to be. None if the file has no lines that could be miscounted.
    count_lines: Callable[[], int] | None = None
    # The rows alone, as fast as can be. It may fail at one that is irregular.
    at_once: Cells | None = None


class Picker:
    """Steers Python's reader to a file's irregular lines.

    It also reads the top of the file and the line after each irregular one, as those tell whether
    the table has started or ended.
    """

    def __init__(self, irregular: Sequence[int], first_line: int) -> None:
        self.irregular, self.first_line = irregular, first_line
        self.skips = True
        # Each stretch of lines that was read: its first line, and the one after its last.
        self.starts, self.stops = [1], list[int]()

    def advance(self, lines: Iterator[str], number: int) -> int | None:
        """Pass over regular lines from line `number`. Returns the next to read, if any."""
        place = bisect_left(self.irregular, number - 1)
        wanted = self.irregular[place] if place < len(self.irregular) else None
        if number <= self.first_line or not self.skips or (wanted and wanted <= number):
            return number
        self.stops.append(number)
        if wanted:
            self.starts.append(wanted)
            next(islice(lines, wanted - number, wanted - number), None)
        return wanted


def quoted(text: str) -> str:
    """Text as an SQL literal, for expressions, which cannot have bound values."""
    return "'" + text.replace("'", "''").replace("\0", "' || chr(0) || '") + "'"
