"""Audits of a night's figures against those of the good nights before it."""

import statistics
from functools import partial
from typing import TYPE_CHECKING

from recsub import database, sql
from recsub.audit.definition import Audit, CannotRunError, Finding, Row
from recsub.audit.figures import figures, in_words
from recsub.audit.past import NO_HISTORY

if TYPE_CHECKING:
    from recsub.audit.runner import Auditor

_VOLUMES = ("similarity rows", "traffic rows", "catalog rows", "items", "visits")
_CHECK = "Check the exports."


def _compare(auditor: "Auditor", *names: str) -> list[Row]:
    """Against the median, which one odd night does not move."""
    found, rows = figures(auditor.summary), []
    for name in names:
        known = [night[name] for night in auditor.night.figures if name in night]
        if name in found and known and (expected := statistics.median(known)):
            change = (found[name] - expected) / abs(expected)
            rows.append(
                {"figure": name, "found": found[name], "expected": expected, "change": change}
            )
    if not rows:
        raise CannotRunError(NO_HISTORY)
    return rows


def _volume(auditor: "Auditor", _: Audit) -> Finding:
    settings, rows = auditor.night.settings, _compare(auditor, *_VOLUMES)
    if fallen := [row for row in rows if -row["change"] > settings.max_fall]:
        return Finding(fallen, in_words(fallen))
    odd = [row for row in rows if abs(row["change"]) > settings.max_change]
    return Finding(odd, in_words(odd), at_most="warned")


def _drift(figure: str, auditor: "Auditor", _: Audit) -> Finding:
    limit = auditor.night.settings.max_drift
    odd = [row for row in _compare(auditor, figure) if abs(row["change"]) > limit]
    return Finding(odd, in_words(odd))


def _left_head(auditor: "Auditor", _: Audit) -> Finding:
    if not (release := auditor.night.last_release):
        raise CannotRunError(NO_HISTORY)
    database.view_parquet(auditor.db, "earlier_pages", release / "pages.parquet")
    row = sql.row(auditor.db, "nights/left_head")
    return Finding([row] if row["gone"] > auditor.night.settings.max_drift * row["before"] else [])


_Drift = partial(Audit, advice=_CHECK, nightly=True, severity="warn", accept="resets")
AUDITS = (
    _Drift(
        "volume",
        "Are the exports about their usual size?",
        find=_volume,
        stage="exports",
        severity="block",
    ),
    _Drift(
        "head_drift",
        "Are the popular pages much the same as last time?",
        "{gone:,} of the last release's {before:,} head pages have left the head, expected "
        "{max_drift:.0%} at most.",
        find=_left_head,
        stage="exports",
        accept="waives",
    ),
    _Drift(
        "match_drift",
        "Does the usual share of visits belong to a product?",
        find=partial(_drift, "share of visits matched"),
        stage="exports",
    ),
    _Drift(
        "coverage_drift",
        "Is coverage about what it usually is?",
        find=partial(_drift, "covered pages"),
    ),
    _Drift(
        "score_drift",
        "Are the scores about what they usually are?",
        find=partial(_drift, "mean score of top-c"),
    ),
)
