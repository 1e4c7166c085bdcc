"""Gets the ids and scores out of a list, a list of pairs or records, or a mapping."""

from functools import lru_cache
from typing import Any

from recsub.read import terms
from recsub.read.shapes import printed
from recsub.read.shapes.scores import named_direction
from recsub.read.shapes.shape import Entry
from recsub.read.shapes.sides import side
from recsub.read.tables.table import is_number, is_record, is_typed_number, text

_UNREADABLE = "unreadable list"


def entries_of(value: Any, scored: bool, pairs: bool = True) -> list[Entry]:
    """Raises ValueError for anything that could be read in two ways."""
    if value is None:
        return []
    if isinstance(value, dict):
        return _mapping(value)
    if not isinstance(value, list | tuple):
        return [(value, None)]
    if len(value) == 1 and isinstance(value[0], list) and not (pairs and _is_pair(value[0])):
        value = value[0]  # A batch of one query.
    return [
        (one, None) if type(one) is str and not scored and one[:1] != "(" else _entry(one, scored)
        for one in value
    ]


def paired(ids: list[Entry], numbers: list[Entry]) -> list[Entry]:
    """A list of ids, with the scores that another list has for them."""
    if len(ids) != len(numbers):
        raise ValueError("not as many scores as ids")
    return [(item, number) for (item, _), (number, _) in zip(ids, numbers, strict=True)]


def _is_pair(value: list[Any]) -> bool:
    return len(value) == 2 and any(
        (is_number(one) and not text(one).isdigit()) or is_typed_number(one) for one in value
    )


def _mapping(value: dict[Any, Any]) -> list[Entry]:
    if is_record(value) and any(isinstance(inner, list) for inner in value.values()):
        item, score = id_and_score(tuple(value))
        ids = entries_of(value[item], scored=False, pairs=False)
        if not score:
            return [(one, None) for one, _ in ids]
        return paired(ids, entries_of(value[score], scored=False, pairs=False))
    if is_record(value) and all(map(terms.is_label, value)) and len(value) > 1:
        return [_entry(value, scored=False)]
    return [
        _entry({"id": k, **v}, False) if isinstance(v, dict) else _keyed(k, v)
        for k, v in value.items()
    ]


def _keyed(item: Any, score: Any) -> Entry:
    if isinstance(score, list):
        raise ValueError(_UNREADABLE)
    return item, score


def _entry(one: Any, scored: bool) -> Entry:
    if isinstance(one, str) and one.startswith("(") and one.endswith(")") and "," in one:
        one = printed.parse(one)  # A row inside a PostgreSQL array.
    if isinstance(one, dict):
        if len(one) == 1 and not terms.is_label(next(iter(one))):
            return _keyed(*next(iter(one.items())))
        item, score = id_and_score(tuple(one))
        inner = one[item]
        if isinstance(inner, list):
            raise ValueError(_UNREADABLE)
        if isinstance(inner, dict):
            inner = inner[id_and_score(tuple(inner))[0]]
        return inner, one[score] if score else None
    if isinstance(one, list | tuple):
        return _pair(one)
    return (scored and printed.split_score(text(one))) or (one, None)


def _pair(one: list[Any] | tuple[Any, ...]) -> Entry:
    if len(one) not in (1, 2) or any(isinstance(part, list | dict) for part in one):
        raise ValueError(_UNREADABLE)
    if len(one) == 1:
        return one[0], None
    first, second = one
    # (score, id), as a heap holds them.
    if (
        is_typed_number(first)
        and "." in str(first)
        and (type(second) is str or "." not in str(second))
    ):
        swapped = not is_number(second) or float(first) < 1
        if (
            swapped
            and text(second).lower() not in ("nan", "inf", "")
            and str(second) not in ("0", "1")
        ):
            return second, first
    return first, second


@lru_cache(maxsize=64)
def id_and_score(names: tuple[Any, ...]) -> tuple[Any, Any]:
    """Of a record's fields, the id and the score."""
    if names in (("_1", "_2"), ("0", "1"), ("col1", "col2"), ("key", "value")):
        return names[0], names[1]
    ways = {name: way for name in names if (way := named_direction(str(name)))}
    numbers = (
        [name for name in ways if terms.has(name, terms.SCORE) and ways[name] == "higher"]
        or [name for name in ways if ways[name] != "rank"]
        or list(ways)
    )
    rest = [name for name in map(str, names) if name not in ways and side(name) != "source"]
    plain = [name for name in rest if not terms.has(name, terms.DESCRIPTIVE)]
    ids = (
        [name for name in plain if side(name) == "target"]
        or [name for name in plain if terms.has(name, terms.ID)]
        or plain
        or rest
    )
    if len(ids) != 1 or len(numbers) > 1:
        raise ValueError(f"cannot tell the id and score among {', '.join(map(str, names))[:80]}")
    return ids[0], numbers[0] if numbers else None


def score_field(value: Any) -> str | None:
    """The name of the field that holds the scores, if the entries are records."""
    if isinstance(value, dict) and not is_record(value):
        value = [{"id": None, **one} for one in value.values() if isinstance(one, dict)]
    while isinstance(value, list | tuple) and value:
        value = value[0]
    return id_and_score(tuple(value))[1] if is_record(value) and len(value) > 1 else None
