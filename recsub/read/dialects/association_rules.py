"""Association rules, as mlxtend and Spark save them: each side is a set of items."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from recsub.read.dialects.dialect import Dialect, Rewritten, header, named, rewritten
from recsub.read.shapes import printed
from recsub.read.tables.table import Table, mostly, text

_SOURCE, _TARGET = "antecedents antecedants antecedent", "consequents consequent"


def _is_set(cell: Any) -> bool:
    return isinstance(cell, list | tuple) or printed.is_printed(text(cell))


def _items(cell: Any) -> list[str]:
    """Raises ValueError if the set is unreadable."""
    found = printed.parse(cell) if isinstance(cell, str) and _is_set(cell) else cell
    return list(map(text, found if isinstance(found, list | tuple) else [found]))


def _as_pairs(table: Table) -> Table:
    source, target = named(table, _SOURCE)[0], named(table, _TARGET)[0]
    if not any(mostly(map(_is_set, table.values(side))) for side in (source, target)):
        return table

    def sides(cells: list[Any]) -> tuple[list[str], list[str]]:
        try:
            return _items(cells[source]), _items(cells[target])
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
    header(_SOURCE, _TARGET),
    {"source": _SOURCE, "target": _TARGET, "score": "score lift confidence support"},
    reshape=_as_pairs,
)
