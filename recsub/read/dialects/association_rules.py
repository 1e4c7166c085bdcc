"""Association rules, as mlxtend and Spark save them: each side is a set of items."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from recsub.read.dialects.dialect import Dialect, Rewritten, header, named, rewritten
from recsub.read.shapes import printed
from recsub.read.tables.table import Table, mostly, text

_SOURCE, _TARGET = "antecedents antecedants antecedent", "consequents consequent"
_SCORE = "score lift confidence support"
_JOINT = re.compile("[,;|]")


def _is_set(cell: Any) -> bool:
    return isinstance(cell, list | tuple) or printed.is_printed(text(cell))


def _items(cell: Any) -> list[str]:
    """Raises ValueError if the set is unreadable."""
    found = printed.parse(cell) if isinstance(cell, str) and _is_set(cell) else cell
    return list(map(text, found if isinstance(found, list | tuple) else [found]))


def _has_sets(table: Table) -> bool:
    sides = named(table, _SOURCE)[0], named(table, _TARGET)[0]
    return any(mostly(map(_is_set, table.values(side))) for side in sides)


def _recognise(table: Table) -> bool:
    return header(_SOURCE, _TARGET)(table) and (header(_SCORE)(table) or _has_sets(table))


def _as_pairs(table: Table) -> Table:
    source, target = named(table, _SOURCE)[0], named(table, _TARGET)[0]
    printed_sets = _has_sets(table)
    if not printed_sets and not _JOINT.search("".join(table.texts(source) + table.texts(target))):
        return table

    @cache
    def whole_sides() -> set[str]:
        rows = (cells for _, cells, problem in table.rows() if not problem)
        return {text(cells[side]).strip() for cells in rows for side in (source, target)}

    def joined(cell: Any) -> list[str]:
        """Items joined by commas each have rules of their own, unlike the parts of one name."""
        parts = [part.strip() for part in _JOINT.split(text(cell))]
        return parts if whole_sides().issuperset(parts) else [text(cell)]

    items = _items if printed_sets else joined

    def sides(cells: list[Any]) -> tuple[list[str], list[str]]:
        try:
            return items(cells[source]), items(cells[target])
        except ValueError:
            return [], []

    @cache
    def pairs_with_a_rule() -> set[tuple[str, ...]]:
        rules = (sides(cells) for _, cells, problem in table.rows() if not problem)
        return {(*left, *right) for left, right in rules if len(left) == len(right) == 1}

    def rewrite(cells: list[Any]) -> Iterator[Rewritten]:
        left, right = sides(cells)
        if not left or not right:
            yield cells, "unreadable list"
        elif len(left) > 1:
            # It holds for a basket, and a page shows one product.
            yield cells, "rule of several items"
        else:
            for item in right:
                pair = list(cells)
                pair[source], pair[target] = left[0], item
                # The numbers of a pair's own rule are truer than those of a larger set.
                known = len(right) > 1 and (left[0], item) in pairs_with_a_rule()
                yield pair, "rule of several items" if known else None

    return rewritten(table, rewrite)


RULES = Dialect(
    "association rules",
    "similarity",
    _recognise,
    {"source": _SOURCE, "target": _TARGET, "score": _SCORE},
    reshape=_as_pairs,
    settings={"list_separator": "none"},
)
