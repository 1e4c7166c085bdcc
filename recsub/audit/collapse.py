"""Audits of size: an export or the result has shrunk, in one night or little by little."""

import datetime as dt
import statistics
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from recsub.audit.definition import Audit, CannotRunError, Finding, Row
from recsub.audit.figures import (
    BUSY_PAGES,
    FOR_SALE,
    ROWS,
    against_recent,
    comparable,
    compared,
    figures,
    has_fallen,
    in_words,
)
from recsub.audit.last_release import MOST_PAGES, compare
from recsub.audit.past import NO_HISTORY, GoodNight

if TYPE_CHECKING:
    from recsub.auditor import Auditor

_SIZES = (*ROWS, "items", FOR_SALE, BUSY_PAGES, "head pages", "links", "covered pages", "visits")


def _volume(auditor: "Auditor", _: Audit) -> Finding:
    settings, rows = auditor.night.settings, against_recent(auditor, *ROWS, "items", "visits")
    if fallen := [row for row in rows if has_fallen(row, settings.max_fall)]:
        return Finding(fallen, in_words(fallen))
    odd = [row for row in rows if abs(row["change"]) > settings.max_change]
    return Finding(odd, in_words(odd), at_most="warned")


def _collapse(names: tuple[str, ...], auditor: "Auditor", _: Audit) -> Finding:
    limit = auditor.night.settings.max_fall
    fallen = [row for row in against_recent(auditor, *names) if has_fallen(row, limit)]
    return Finding(fallen, in_words(fallen))


def _lost_candidates(auditor: "Auditor", _: Audit) -> Finding:
    row = compare(auditor, "lost_candidates")
    if not row["pages"]:
        raise CannotRunError("No page with candidates is in the head on both nights.")
    found = Finding([row] if row["lost"] > max(MOST_PAGES * row["pages"], 1) else [])
    if found.rows and auditor.settings.severity(_VOLUME) == "block":
        # Where `volume` blocks for the same missing rows, one cause is enough.
        with suppress(CannotRunError):
            (rows,) = against_recent(auditor, f"{auditor.summary.main_input} rows")
            if has_fallen(rows, auditor.night.settings.max_fall):
                found.at_most = "warned"
    return found


def _decline(auditor: "Auditor", _: Audit) -> Finding:
    """Each night of a slow decline is near the recent ones, so it is judged against the best."""
    night, found = auditor.night, figures(auditor.summary)
    since = night.date - dt.timedelta(days=night.settings.decline_days)
    changes = []
    for name in (name for name in _SIZES if name in found):
        nights = comparable(night.baseline, name)
        if (peak := _peak(nights, name, since)) and (last := nights[-1].figures[name]):
            changes.append((compared(name, found[name], peak), compared(name, found[name], last)))
    if not changes:
        raise CannotRunError(NO_HISTORY)

    def fallen(share: float) -> list[Row]:
        """What fell so far in one night is for the other audits to name."""
        return [
            overall
            for overall, tonight in changes
            if has_fallen(overall, share) and not has_fallen(tonight, share)
        ]

    # Visits halve after every Christmas, and that alone harms no link.
    if halved := [row for row in fallen(night.settings.max_fall) if row["figure"] != "visits"]:
        return Finding(halved, in_words(halved, "down from"))
    sinking = fallen(night.settings.max_change)
    return Finding(sinking, in_words(sinking, "down from"), at_most="warned")


def _peak(nights: list[GoodNight], figure: str, since: dt.date) -> float | None:
    """The highest median of three nights in a row, so that one odd night sets no record."""
    values = [night.figures[figure] for night in nights]
    return max(
        (
            statistics.median_low(values[max(0, end - 2) : end + 1])
            for end, night in enumerate(nights)
            if night.date >= since
        ),
        default=None,
    )


_Collapse = partial(
    Audit, stage="exports", nightly=True, severity="block", follows="volume", accept="resets"
)
_VOLUME = _Collapse(
    "volume",
    "Are the exports about their usual size?",
    advice="Check the exports.",
    find=_volume,
    follows=None,
)
AUDITS = (
    _VOLUME,
    _Collapse(
        "head_collapse",
        "Are the visits spread over about as many pages as usual?",
        advice="Check the traffic export for bots, and for rows that are missing.",
        find=partial(_collapse, ("head pages", BUSY_PAGES)),
    ),
    _Collapse(
        "sold_out",
        "Is about the usual share of the products for sale?",
        advice="Check the stock and status columns of the catalog.",
        find=partial(_collapse, (FOR_SALE,)),
    ),
    _Collapse(
        "lost_candidates",
        "Do the popular pages still have candidates?",
        "{lost:,} of {pages:,} head pages that were compared have lost all their candidates, "
        "expected few. One is {example!r}.",
        "Check that the export that gives the candidates has all its parts.",
        find=_lost_candidates,
        accept="waives",
    ),
    _Collapse(
        "link_collapse",
        "Are there about as many links and covered pages as usual?",
        advice="Check the exports and the rules file. The report says what excludes candidates.",
        find=partial(_collapse, ("links", "covered pages")),
        stage="result",
    ),
    _Collapse(
        "decline",
        "Has the shop's data kept its size over the last months?",
        advice="Find out why it shrinks. Nights are blocked once the fall is past max_fall.",
        find=_decline,
        stage="result",
        alerts=True,
    ),
)
