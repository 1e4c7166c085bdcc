"""Tells the column of sources from the column of targets."""

import re
from collections.abc import Collection
from itertools import permutations

from recsub.read import terms
from recsub.read.tables.table import Options, Table

ADVICE = "Set similarity_columns to say which is the source, the target and the score."
_FIRST_AND_SECOND = (("a", "b"), ("1", "2"), ("0", "1"), ("x", "y"), ("i", "j"), ("u", "v"))
_LENGTHS = terms.word_set("total len length size anzahl")
_HOW_MANY = terms.word_set("no n nb num number total anzahl")
_SIDES = terms.SOURCE | terms.TARGET | terms.ID | terms.PAGE


def given_columns(table: Table, options: Options) -> dict[str, int]:
    """The columns that the user named, apart from patterns for numbered ones."""
    names = options.get("columns").items()
    return {role: table.find(name, "similarity_columns") for role, name in names if "*" not in name}


def side(name: str) -> str | None:
    """Whether a name marks the source or the target. In `recommended_for` the last word tells."""
    for word in reversed(terms.words(name)):
        if word in terms.SOURCE | terms.TARGET:
            return "source" if word in terms.SOURCE else "target"
    return None


def _tier(name: str) -> int | None:
    """How fit a column is to hold ids: an id, a URL, a title, or not at all."""
    if terms.has(name, terms.NUMERIC | terms.DESCRIPTIVE - terms.TITLE - {"viewed", "hits"}):
        # `order_id` and `model_sku` are ids all the same, but `user_id` and `category_id` no items.
        others = terms.AUDIENCE | terms.CATEGORY | terms.IMAGE | {"brand", "model", "vendor"}
        ends_in_id = terms.words(name)[-1] in ("id", "ids", "sku", "skus")
        return 1 if ends_in_id and not terms.has(name, others) else None
    if terms.has(name, terms.TITLE):
        return 2
    is_url = terms.has(name, terms.PAGE) and not terms.has(name, terms.ID - {"product", "item"})
    return 1 if is_url else 0


def id_columns(table: Table, taken: Collection[int] = ()) -> list[int]:
    return [
        i
        for i, name in enumerate(table.columns)
        if i not in taken
        and _tier(name) is not None
        and table.values(i)
        and not table.is_index(i)
        and not is_count(table, i)
    ]


def is_count(table: Table, column: int) -> bool:
    """Whether a column says how many there are, as `No. Similar` and `related_total` do."""
    words = terms.words(table.columns[column])
    counts = len(words) > 1 and (words[0] in _HOW_MANY or words[-1] in _LENGTHS)
    return counts and all(re.fullmatch(r"\d{1,4}(\.0)?", cell) for cell in table.texts(column))


def _best(table: Table, columns: list[int]) -> list[int]:
    tiers = [_tier(table.columns[i]) or 0 for i in columns]
    best = [i for i, tier in zip(columns, tiers, strict=True) if tier == min(tiers)]
    # A bare `id` beside `product_id` is the row's own.
    return [i for i in best if terms.key(table.columns[i]) != "id"] or best


def marked(table: Table, columns: list[int], role: str) -> list[int]:
    found = _best(table, [i for i in columns if side(table.columns[i]) == role])
    # An exact name beats one that only has the word in it, such as `target_group`.
    return [i for i in found if _SIDES.issuperset(terms.words(table.columns[i]))] or found


def unmarked(table: Table, columns: list[int]) -> list[int]:
    """The columns that name an item without saying which, or else those of unknown names."""
    rest = [i for i in columns if side(table.columns[i]) is None]
    named = [i for i in rest if terms.has(table.columns[i], terms.ID | terms.PAGE)]
    return _best(table, named or rest)


def only(table: Table, columns: list[int], role: str) -> int:
    if len(columns) == 1:
        return columns[0]
    found = f"each of {table.label(*columns)} could be" if columns else "no column is found for"
    raise table.refusal(f"{found} the {role}", ADVICE)


def find_source(table: Table, given: dict[str, int], taken: Collection[int]) -> int:
    """The source, once the columns of targets and scores are `taken`."""
    if "source" in given or not table.named:
        return given.get("source", 0)
    columns = id_columns(table, taken)
    found, plain = marked(table, columns, "source"), unmarked(table, columns)
    named = [
        i
        for i in plain
        if terms.has(table.columns[i], terms.ID) and terms.key(table.columns[i]) != "id"
    ]
    if found and named and not terms.has(table.columns[found[0]], terms.ID):
        # Beside `item_id`, a column `source` may name the model that made the row.
        found = _overlapping(table, found + named, taken)
    index = [i for i in range(len(table.columns)) if table.is_index(i) and i not in taken]
    return only(table, found or plain or index, "source")


def _overlapping(table: Table, columns: list[int], others: Collection[int]) -> list[int]:
    elsewhere = "\n".join(cell[:1000] for i in others for cell in table.texts(i))
    return [
        i for i in columns if any(cell in elsewhere for cell in set(table.texts(i)[:200]))
    ] or columns


def _ending(name: str) -> str:
    """The `a` of `item_a` and of `datasetA.id`."""
    return next((word for word in reversed(terms.words(name)) if word not in terms.ID), "")


def find_target(table: Table, given: dict[str, int]) -> int:
    """The one column of targets. Where that also settles the source, it is added to `given`."""
    if "target" in given:
        return given["target"]
    columns = id_columns(table, given.values())
    if found := marked(table, columns, "target"):
        return only(table, found, "target")
    queries = [i for i in columns if terms.words(table.columns[i])[:1] == ("query",)]
    bases = [i for i in columns if terms.words(table.columns[i])[:1] == ("base",)]
    if queries and bases:
        # BigQuery's vector search finds each query's neighbours in a base table.
        given.setdefault("source", only(table, _best(table, queries), "source"))
        return only(table, _best(table, bases), "target")
    if "source" in given or marked(table, columns, "source"):
        return only(table, unmarked(table, columns), "target")
    ends = {_ending(table.columns[i]): i for i in reversed(columns)}
    for first, second in _FIRST_AND_SECOND:
        if first in ends and second in ends:
            given["source"] = ends[first]
            return ends[second]
    for one, other in permutations(columns[:20], 2):
        # A join of a table with itself gives `sku` and `sku_2`.
        *stem, last = terms.words(table.columns[other]) or ("",)
        if last in ("1", "2") and tuple(stem) == terms.words(table.columns[one]):
            given["source"] = one
            return other
    if len(columns) < 2:
        raise table.refusal("it needs a column of items and one of their similar items", ADVICE)
    raise table.refusal("the names do not tell the source from the target", ADVICE)
