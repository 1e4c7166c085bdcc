"""Audits of a similarity export that is whole and well formed, and yet not last night's model.

Lists that are rebuilt from a sliding window of a shop's orders keep more than half of their best
candidates from one week to the next. The limits lie well below that, and well above chance.
"""

import math
from functools import partial
from typing import TYPE_CHECKING

from recsub.audit.definition import Audit, CannotRunError, Finding, Row
from recsub.audit.last_release import MOST_PAGES, compare

if TYPE_CHECKING:
    from recsub.auditor import Auditor

# Among fewer candidates, chance could look like ruin.
_FEWEST = 20
_LEAST_KEPT = 0.25
_LEAST_AGREEMENT = 0.25
# With fewer candidates, a page's own order says little. With fewer such pages, their share does.
_FEWEST_ON_PAGE, _FEWEST_PAGES = 5, 10
_PART_OF_THE_ORDER = (
    "On {lost:,} of the {pages:,} pages compared, the scores have lost the order that they had in "
    "the last release, expected few. See {example!r}."
)


def _compare(auditor: "Auditor", audit: Audit, **more: float) -> Row:
    row = compare(auditor, audit.name, **more)
    if row["candidates"] < _FEWEST:
        raise CannotRunError("Too few candidates can be compared with the last release's.")
    return row


def _new_ids(auditor: "Auditor", _: Audit) -> Finding:
    row = compare(auditor, "left_head")
    return Finding([row] if row["unknown"] > row["before"] / 2 else [])


def _new_candidates(auditor: "Auditor", audit: Audit) -> Finding:
    row = _compare(auditor, audit)
    tripped = row["share"] < _LEAST_KEPT or row["replaced"] > MOST_PAGES * row["pages"]
    return Finding([row] if tripped else [])


def _score_order(auditor: "Auditor", audit: Audit) -> Finding:
    row = _compare(auditor, audit, least=_LEAST_AGREEMENT, fewest=_FEWEST_ON_PAGE)
    # A shuffle of n candidates seldom agrees by more than this.
    by_chance = 2 / math.sqrt(row["candidates"])
    if row["agreement"] < max(_LEAST_AGREEMENT, by_chance):
        return Finding([row])
    # A noisy week shakes every page. A bad part of an export leaves the other pages as they were.
    in_part = (
        row["pages"] >= _FEWEST_PAGES
        and row["lost"] > MOST_PAGES * row["pages"]
        and row["steadiest"] > 1 - _LEAST_AGREEMENT
    )
    return Finding([row] if in_part else [], _PART_OF_THE_ORDER.format_map(row))


def _score_spread(auditor: "Auditor", audit: Audit) -> Finding:
    row = _compare(auditor, audit)
    return Finding([row] if row["share"] < row["before"] / 2 else [])


def _swapped(auditor: "Auditor", audit: Audit) -> Finding:
    row = _compare(auditor, audit)
    return Finding([row] if row["turned"] > row["candidates"] / 2 else [])


_Model = partial(Audit, stage="exports", nightly=True, severity="block", accept="waives")
AUDITS = (
    _Model(
        "new_ids",
        "Do the exports still know the popular pages by their ids?",
        "{unknown:,} of the last release's {before:,} head pages are not in tonight's exports, "
        "expected few. One is {example!r}.",
        "Check whether the ids are written another way, or the exports are another shop's.",
        find=_new_ids,
    ),
    _Model(
        "new_candidates",
        "Are the pages' best candidates much the same as last time?",
        "{share:.0%} of the head pages' best candidates are those of the last release, and "
        "{replaced:,} of the {pages:,} pages compared have kept none, expected most to stay. "
        "See {example!r}.",
        "Check the export that gives the candidates. A retrained model can do this too.",
        find=_new_candidates,
    ),
    _Model(
        "score_order",
        "Do the scores order each page's candidates much as they did?",
        "The order of the scores agrees with the last release's at {agreement:.2f}, expected near "
        "1. Shuffled scores give 0, and reversed ones -1.",
        "Check the score column of the similarity export. A retrained model can do this too.",
        find=_score_order,
    ),
    _Model(
        "score_spread",
        "Do the scores still tell a page's candidates apart?",
        "Two candidates of a page differ in score {share:.0%} of the time, expected about "
        "{before:.0%}.",
        "Check the score column of the similarity export for a constant, or for lost decimals.",
        find=_score_spread,
    ),
    _Model(
        "swapped_columns",
        "Do the candidates point the same way as last time?",
        "{turned:,} of {candidates:,} candidates that went one way now go the other, expected few.",
        "Check whether source and target changed places in the similarity export.",
        find=_swapped,
    ),
)
