"""Tells scores from distances and ranks."""

import re
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

from recsub.read import terms
from recsub.read.tables.table import Findings, Options, Table, mostly, text
from recsub.settings.exports import Direction

_MEANING = {
    "higher": "A higher score is better",
    "lower": "Scores are distances: lower is better",
    "rank": "Scores are ranks: lower is better",
    "order": "What comes first is better",
}
_MISSING = terms.word_set("nan inf infinity null none na n/a error")
_ADVICE = "Set score_direction to higher, lower or rank."


def named_direction(name: str) -> Direction | None:
    """What a name says: `cosine` is higher, `cosine_distance` lower, `distance_rank` a rank."""
    found = [word for word in terms.words(name) if word in terms.NUMERIC - terms.WEIGHT]
    if found and found[-1] in terms.RANK:
        return "rank"
    if terms.has(name, terms.DISTANCE) or terms.key(name) in ("l1", "l2"):
        return "lower"
    return "higher" if terms.has(name, terms.NUMERIC) else None


def is_text(table: Table, column: int) -> bool:
    """Whether a column holds words, and not numbers, damaged or missing ones among them."""
    cells = table.texts(column)
    words = (re.match(r"[^\W\d]", cell) and cell.lower() not in _MISSING for cell in cells)
    # A number may be printed with its type, as in `tensor(0.9)`.
    return mostly(words, 1) and not any(cell.endswith(")") for cell in cells)


def numbers(cells: Iterable[Any]) -> list[float]:
    """Sampled scores, read well enough to see their order."""
    found = []
    for cell in cells:
        try:
            found.append(float(text(cell).replace(",", ".")))
        except ValueError:
            continue
    return found


def rising(scores: list[float]) -> bool:
    return scores[0] < scores[-1] and all(a <= b for a, b in pairwise(scores))


def decide(
    table: Table, options: Options, name: str, lists: list[list[float]], findings: Findings
) -> Direction:
    """The direction of the scores called `name`. `lists` has some items' scores in file order."""
    direction, why = options.settings.score_direction, "as set"
    lists = [scores for scores in lists if len(scores) > 1]
    rises = sum(len(scores) - 1 for scores in lists) >= 6 and mostly(map(rising, lists), 0.9)
    if direction is None:
        direction, why = named_direction(name), f"going by the name {name!r}"
    if direction is None and lists and all(map(_are_ranks, lists)):
        direction, why = "rank", "as each item's count up from the first"
    if direction is None and (name or rises):
        found = (
            f"{name!r} does not say"
            if name
            else "its numbers rise along each list, so it is unclear"
        )
        raise table.refusal(f"{found} whether higher or lower is better", _ADVICE)
    if direction is None:
        direction, why = "higher", "as nothing marks them as distances or ranks"
    elif direction == "higher" and rises and not options.settings.score_direction:
        findings.warnings.append(
            f"{table.name}: each item's {name!r} rises from first to last, as distances do, and"
            f" higher was taken to be better. {_ADVICE}"
        )
    return record(direction, why, findings)


def by_order(table: Table, options: Options, findings: Findings) -> Direction:
    """The direction of lists that have no scores."""
    if options.settings.score_direction not in (None, "order", "higher", "rank"):
        raise table.refusal(
            "score_direction is lower, but no scores are found", "Remove the setting."
        )
    return record("order", "as there are no scores", findings)


def record(direction: Direction, why: str, findings: Findings) -> Direction:
    findings.understood.append(f"{_MEANING[direction]}, {why}.")
    findings.suggested_settings["score_direction"] = direction
    return direction


def _are_ranks(scores: list[float]) -> bool:
    # Counts such as 3, 2, 1 fall instead.
    return scores in (list(range(len(scores))), list(range(1, len(scores) + 1)))
