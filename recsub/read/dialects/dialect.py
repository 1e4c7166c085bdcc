"""What is known of one tool's export."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from recsub.read import terms
from recsub.read.tables.table import Row, Table

# A row's cells, and why it is dropped, if it is.
Rewritten = tuple[list[Any], str | None]


@dataclass(frozen=True)
class Dialect:
    name: str
    # The kind of export.
    kind: str
    recognise: Callable[[Table], bool]
    # For each role, the keys of its column's names, the preferred first. The general guesser fills
    # in the others. A role with no names is one that `query` works out.
    columns: dict[str, str] = field(default_factory=dict)
    # Finds columns whose names are not known.
    locate: Callable[[Table], dict[str, int]] = lambda _: {}
    # Rewrites the table in Python, before its columns are looked for.
    reshape: Callable[[Table], Table] = lambda table: table
    # Settings that hold unless the user gives them, or names a column of scores.
    settings: dict[str, str] = field(default_factory=dict)

    # The rest is for catalogs. The query, in sql/read/dialects, applies the tool's rules.
    query: str | None = None
    # Whether the tool's own words mean for sale.
    words: dict[str, bool] = field(default_factory=dict)
    # What separates a product's categories, and those that say nothing of it.
    category_separator: str = ""
    root_categories: tuple[str, ...] = ()

    def find(self, table: Table) -> dict[str, int]:
        """The column of each role that the table has."""
        found = {role: named(table, names) for role, names in self.columns.items()}
        return self.locate(table) | {role: hits[0] for role, hits in found.items() if hits}


def column_key(name: str) -> str:
    """Without a feed's `g:`, the record that the field is nested in, or a hint such as `(0/1)`."""
    hints = r"\((\w+/\w+|x,y,z\W*|0 = no, 1 = yes)\)"
    return terms.key(
        re.sub(rf"^(g:)?((product|node|productattributes)\.)?|{hints}", "", name.lower())
    )


def named(table: Table, names: str) -> list[int]:
    """The columns with one of these names, in that order, the empty ones last."""
    keys = [column_key(name) for name in table.columns]
    columns = [keys.index(name) for name in names.split() if name in keys]
    return sorted(columns, key=lambda column: not table.values(column))


def header(*columns: str) -> Callable[[Table], bool]:
    """Recognises a table that has each of these columns, under any of its names."""

    def recognise(table: Table) -> bool:
        keys = set(map(column_key, table.columns))
        return all(not keys.isdisjoint(names.split()) for names in columns)

    return recognise


def rewritten(
    table: Table, rewrite: Callable[[list[Any]], Iterable[Rewritten]], added: Iterable[str] = ()
) -> Table:
    """The table with each row replaced by any number of others, which may have `added` columns."""

    def rows() -> Iterator[Row]:
        for line, cells, problem in table.rows():
            for new, reason in [(cells, problem)] if problem else rewrite(cells):
                yield line, new, reason

    every = [row for cells in table.sample for row in rewrite(cells)]
    # The first rows may all be dropped, and still show the layout.
    sample = [cells for cells, reason in every if not reason] or [cells for cells, _ in every]
    return replace(table, columns=[*table.columns, *added], sample=sample, rows=rows, scan=None)
