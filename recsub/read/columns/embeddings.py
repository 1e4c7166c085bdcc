"""Finds an item's id and its vector: in a list, a printed list, or numbered columns."""

import re
from collections import defaultdict
from dataclasses import dataclass

from recsub.read import terms
from recsub.read.tables.table import Options, Table, is_number, mostly

_VECTOR = terms.word_set("embedding embeddings vector vectors vec emb features factors")
_IDS = ("item", "itemid", "id", "productid", "sku", "handle", "variantsku", "url")
# What is printed around a list's numbers, by NumPy, PyTorch, PostgreSQL and others.
_AROUND = re.compile(r"(np\.)?float\d+|array|tensor|dtype=[\w.]*|[\[\](){}'\"]")


@dataclass(frozen=True)
class Plan:
    item: int
    # One column of lists, or a column for each number.
    vector: list[int]


def numbers_in(cell: object) -> list[object]:
    """The parts of a list, or of one that was printed."""
    if isinstance(cell, list | tuple):
        return list(cell)
    text = "" if cell is None else str(cell)
    # Most are as JSON has them, and a search through those would take longer than all the rest.
    inner = text.strip(" []")
    if not (inner.lstrip("-")[:1].isdigit() and inner[-1:].isdigit()):
        inner = _AROUND.sub(" ", text)
    return list(inner.replace(",", " ").replace(";", " ").replace("|", " ").split())


def are_likely(table: Table) -> bool:
    """Whether a table of unknown kind has lists or numbered columns, named as vectors are."""
    named = (i for i, name in enumerate(table.columns) if terms.has(name, _VECTOR))
    return any(_holds_lists(table, i) or re.search(r"\d$", table.columns[i]) for i in named)


def understand(table: Table, options: Options) -> Plan:
    if not table.sample:
        raise table.refusal("it has no vectors", "Export it again.")
    given = table.given(options)
    others = [i for i in range(len(table.columns)) if i != given.get("item")]
    runs = [run for run in _numbered(table, others) if len(run) > 1]
    # In a run of columns, 0,5 is a number with a decimal comma.
    alone = sorted(set(others).difference(*runs))
    lists = [i for i in alone if _holds_lists(table, i)]
    if "vector" in given:
        vector = next((run for run in runs if given["vector"] in run), [given["vector"]])
    elif lists:
        vector = [i for i in lists if terms.has(table.columns[i], _VECTOR)] or lists
        if len(vector) > 1:
            raise table.refusal(
                f"each of {table.label(*vector)} could be the vector",
                "Set embeddings_columns to say which.",
            )
    else:
        vector = max(runs, key=len, default=[])
    if len(vector) < 2 and not set(vector) & set(lists):
        raise table.refusal(
            "no list of numbers and no numbered columns are found",
            "Set embeddings_columns to name the item and the vector.",
        )
    return Plan(given["item"] if "item" in given else _item(table, vector), vector)


def _holds_lists(table: Table, column: int) -> bool:
    parts = map(numbers_in, table.values(column)[:20])
    return mostly(len(each) > 1 and mostly(map(is_number, each[:10])) for each in parts)


def _numbered(table: Table, columns: list[int]) -> list[list[int]]:
    """The runs of columns whose names differ only by a number. With no names, all but the first."""
    if not table.named:
        rest = columns[1:] if len(columns) == len(table.columns) else columns
        return [rest] if rest and table.is_numeric(rest[0]) else []
    runs = defaultdict(list)
    for column in columns:
        if match := re.fullmatch(r"(\D*)(\d{1,9})\W?", table.columns[column]):
            runs[match[1]].append((int(match[2]), column))
    ordered = [[column for _, column in sorted(run)] for run in runs.values()]
    return [run for run in ordered if table.is_numeric(run[0])]


def _item(table: Table, vector: list[int]) -> int:
    rest = sorted(set(range(len(table.columns))) - set(vector))
    keys = {terms.key(table.columns[i]): i for i in reversed(rest)}
    named = [keys[name] for name in _IDS if name in keys]
    named += [i for i in rest if terms.has(table.columns[i], terms.ID)]
    plain = [i for i in rest if not table.is_index(i)]
    if named or len(plain) == 1:
        return (named or plain)[0]
    raise table.refusal("no column of item ids is found", "Set embeddings_columns to name it.")
