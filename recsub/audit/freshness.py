"""The audit of an export's age."""

import datetime as dt
from itertools import takewhile
from typing import TYPE_CHECKING

from recsub.audit.definition import Audit, CannotRunError, Finding
from recsub.audit.past import Past
from recsub.kinds import NIGHTLY

if TYPE_CHECKING:
    from recsub.auditor import Auditor


def _stale(auditor: "Auditor", _: Audit) -> Finding:
    night = auditor.night
    readings = {kind: each for kind, each in auditor.summary.inputs.items() if kind in NIGHTLY}
    rows = [
        {"export": kind, "finding": finding}
        for kind, reading in readings.items()
        for finding in (_too_old(night, reading.modified), _repeated(night, kind, reading.checksum))
        if finding
    ]
    undated = [kind for kind, reading in readings.items() if reading.modified is None]
    if undated and not rows:
        raise CannotRunError(
            f"The age of the {' and the '.join(undated)} export is unknown: its server does not "
            "say when it was written."
        )
    return Finding(rows, " ".join(f"The {row['export']} export {row['finding']}." for row in rows))


def _too_old(night: Past, modified: float | None) -> str | None:
    settings = night.settings
    start = dt.datetime.combine(night.date, dt.time(), settings.zone)
    if modified is None or start.timestamp() - modified <= settings.max_age_days * 86400:
        return None
    written = dt.datetime.fromtimestamp(modified, settings.zone).date()
    return f"was written on {written}, expected at most {settings.max_age_days:g} days ago"


def _repeated(night: Past, kind: str, checksum: str) -> str | None:
    same = list(
        takewhile(
            lambda each: kind in each.inputs and each.inputs[kind].checksum == checksum,
            reversed(night.earlier),
        )
    )
    if len(same) < night.settings.max_same_nights:
        return None
    return f"has had the same bytes since {same[-1].date}, expected new data"


AUDITS = (
    Audit(
        "freshness",
        "Are the exports new?",
        advice="Check that the job which writes it still runs.",
        find=_stale,
        stage="exports",
        nightly=True,
        severity="warn",
        accept="waives",
        alerts=True,
    ),
)
