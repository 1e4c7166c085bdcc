"""The recent good nights that a run is judged against, and how a real change is accepted."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from recsub.audit.figures import figures
from recsub.audit.registry import AUDITS
from recsub.errors import ConfigError
from recsub.workspace.merchant import Merchant, Release
from recsub.workspace.state import Acceptance, now


@dataclass(frozen=True)
class Baseline:
    # Oldest first. A release of the date itself counts, as a rerun would replace it.
    releases: list[Release]
    figures: list[dict[str, float]]
    waived: set[str]

    @classmethod
    def of(cls, merchant: Merchant, date: dt.date) -> Self:
        releases = [each for each in merchant.nights() if each.date <= date]
        acceptances = [each for each in _in_force(merchant) if each.date <= date]
        accepted = []
        if last := max(acceptances, key=lambda each: (each.date, each.at), default=None):
            start = last.date, last.run
            releases = [each for each in releases if (each.date, each.number) >= start]
            accepted = [last.figures]
        recent = merchant.settings.recent_nights
        releases = [each for each in releases[-recent:] if each.legible]
        waived = {name for each in acceptances if each.date == date for name in each.audits}
        known = accepted + [figures(each.summary) for each in releases]
        return cls(releases, known[-recent:], waived)


def _in_force(merchant: Merchant) -> Iterator[Acceptance]:
    """An acceptance falls with the release that it let through, if that is rolled back."""
    state = merchant.state()
    # A rejected release may be gone from the disk, and its name is still on record.
    rejected = [Release.at(merchant.releases_folder / name) for name in state.rejected]
    releases = sorted(filter(None, [*rejected, *merchant.releases()]))
    for acceptance in state.acceptances:
        since = [r for r in releases if r.date == acceptance.date and r.number >= acceptance.run]
        if not since or since[0].name not in state.rejected:
            yield acceptance


def accept(merchant: Merchant, date: dt.date | None, reason: str, by: str) -> Acceptance:
    """Put on record that what tripped the audits of the last run, or of `date`'s, is real."""
    runs = [run for run in merchant.runs() if date in (None, run.date) and run.legible]
    if not runs:
        when = f" for {date}" if date else ""
        raise ConfigError(f"{merchant.name} has no run{when}, so there is nothing to accept.")
    run = runs[-1]
    judged = {name for name, audit in AUDITS.items() if audit.accept}
    tripped = {each.name for each in run.summary.checks if each.status in ("blocked", "warned")}
    if run.summary.outcome not in ("blocked", "done") or not tripped & judged:
        ending = run.summary.error or "No audit found a change."
        raise ConfigError(
            f"{merchant.name}: the last run, for {run.date}, has no change to accept. {ending}"
        )
    acceptance = Acceptance(
        date=run.date,
        run=run.number,
        at=now(),
        by=by,
        reason=reason,
        audits=sorted(tripped & judged),
        figures=figures(run.summary),
    )
    with merchant.changing_state() as state:
        state.acceptances.append(acceptance)
    return acceptance
