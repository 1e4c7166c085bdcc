"""How DuckDB flattens a column of lists. It copies what Python's reader does with the sample."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from recsub.read.shapes import template
from recsub.read.shapes.nested import id_and_score
from recsub.read.shapes.shape import Entry, Flat, number_kind
from recsub.read.tables.scan import NUMBER, TEXT, Kind, quoted
from recsub.read.tables.table import Table

_EXAMPLES = 50

# A cell, and the entries that Python finds in it.
Example = tuple[Any, list[Entry]]


def flat_list(
    part: Table, column: int, read: Callable[[Any], list[Entry]], numbers: bool = False
) -> Flat | None:
    """For a column of ids, perhaps with their scores, or else one of `numbers` alone."""
    examples: list[Example] = []
    for cell in part.values(column):
        with suppress(ValueError):
            entries = read(cell)
            examples += [(cell, entries)] if len(entries) > isinstance(cell, str) else []
        if len(examples) == _EXAMPLES:
            break
    if examples and all(type(cell) is str for cell, _ in examples):
        return _printed(column, examples)
    if examples and all(isinstance(cell, list | tuple) for cell, _ in examples):
        return _plain(column, examples, numbers) or _records(column, examples)
    return None


def beside(ids: Flat, numbers: Flat | None) -> Flat | None:
    """A list of ids, with its scores in another column."""
    return numbers and replace(
        ids,
        kinds=ids.kinds | numbers.kinds,
        numbers=numbers.targets,
        typed=[NUMBER] in numbers.kinds.values(),
        regular=f"{ids.regular} AND {numbers.regular}",
        shared=ids.shared + numbers.shared,
    )


def _printed(column: int, examples: list[Example]) -> Flat | None:
    if (found := template.learn(examples)) is None:
        return None
    entries = f"entries{column}"
    return Flat(
        {column: TEXT},
        found.part(entries, score=False),
        found.part(entries, score=True) if found.middle else None,
        regular=found.matches(f"c{column}"),
        shared=[f"{found.split(f'c{column}')} AS {entries}"],
    )


def _plain(column: int, examples: list[Example], numbers: bool) -> Flat | None:
    if any(entries != [(one, None) for one in cell] for cell, entries in examples):
        return None
    values = [one for cell, _ in examples for one in cell if one is not None]
    return Flat({column: [number_kind(values) if numbers else TEXT]}, f"c{column}")


def _records(column: int, examples: list[Example]) -> Flat | None:
    first = examples[0][0][0]
    if not isinstance(first, dict) or len(first) < 2:
        return None
    item, score = id_and_score(tuple(first))
    for cell, entries in examples:
        records = [one if isinstance(one, dict) else {} for one in cell]
        if entries != [(one.get(item), one.get(score)) for one in records]:
            return None
    kind = number_kind([n for _, entries in examples for _, n in entries if n is not None])
    fields: dict[str, Kind] = {item: TEXT, score: kind} if score else {item: TEXT}

    def each(field: str) -> str:
        return f"list_transform(c{column}, lambda one: one[{quoted(field)}])"

    return Flat({column: [fields]}, each(item), each(score) if score else None, kind == NUMBER)
