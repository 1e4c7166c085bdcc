"""The good nights that a run is judged against, and how a real change is accepted."""

import datetime as dt
from dataclasses import dataclass
from typing import Self

from recsub.audit.figures import figures
from recsub.audit.registry import AUDITS
from recsub.errors import ConfigError
from recsub.release.summary import Summary
from recsub.workspace.store.folders import Run
from recsub.workspace.store.merchant import Merchant
from recsub.workspace.store.state import Acceptance, now


@dataclass(frozen=True)
class Baseline:
    """Each list is oldest first. A release of the date itself counts, as a rerun replaces it."""

    # Every release on record, those that were rolled back too.
    history: list[Run]
    # Each date's last that was not, up to the date. `releases` are those since `acceptance`.
    good: list[Run]
    releases: list[Run]
    acceptance: Acceptance | None
    waived: set[str]

    @classmethod
    def of(cls, merchant: Merchant, date: dt.date, tonight: Summary) -> Self:
        state, history = merchant.state(), _history(merchant)
        dated = {each.date: each for each in history if each.name not in state.rejected}
        good = [each for each in dated.values() if each.date <= date]
        runs = {run.number: run for run in merchant.runs()}

        def in_force(acceptance: Acceptance) -> bool:
            """For its own rerun, and afterwards as long as the release that it let through."""
            run = runs.get(acceptance.run)
            if let_through := [
                each
                for each in history
                if each.date == acceptance.date
                and each.number >= acceptance.run
                and _repeats(each.summary, run)
            ]:
                return let_through[0].name not in state.rejected
            return acceptance.date == date and _repeats(tonight, run)

        acceptances = [each for each in state.acceptances if each.date <= date and in_force(each)]
        last = max(acceptances, key=lambda each: (each.date, each.at), default=None)
        releases = [r for r in good if not last or (r.date, r.number) >= (last.date, last.run)]
        waived = {
            name
            for each in acceptances
            if each.date == date and _repeats(tonight, runs.get(each.run))
            for name in each.audits
        }
        return cls(history, good, releases, last, waived)


def _history(merchant: Merchant) -> list[Run]:
    """Of a release that was removed for its age, its run's summary is kept for longer."""
    releases = [each for each in merchant.releases() if each.legible]
    kept = {each.number for each in merchant.releases()}
    runs = [run for run in merchant.runs() if run.number not in kept and run.legible]
    return sorted([*releases, *(run for run in runs if run.summary.outcome == "done")])


def _repeats(summary: Summary, accepted: Run | None) -> bool:
    """Whether this is the accepted run again. Its traffic and stock may have moved on since."""
    if accepted is None or not accepted.legible:
        return True
    ours, theirs = (each.inputs.get(each.main_input) for each in (summary, accepted.summary))
    return (ours and ours.checksum) == (theirs and theirs.checksum)


def accept(merchant: Merchant, date: dt.date | None, reason: str, by: str) -> Acceptance:
    """Put on record that what tripped the audits of the last run, or of `date`'s, is real."""
    runs = [run for run in merchant.runs() if date in (None, run.date) and run.legible]
    if not runs:
        when = f" for {date}" if date else ""
        raise ConfigError(f"{merchant.name} has no run{when}, so there is nothing to accept.")
    run = runs[-1]
    acceptable = {name for name, audit in AUDITS.items() if audit.accept}
    tripped = {each.name for each in run.summary.checks if each.status in ("blocked", "warned")}
    blocked = {each.name for each in run.summary.checks if each.status == "blocked"}
    if run.summary.outcome not in ("blocked", "done") or not tripped & acceptable:
        why = run.summary.error or "No audit found a change."
        raise ConfigError(
            f"{merchant.name}: the last run, for {run.date}, has no change to accept. {why}"
        )
    if firm := sorted(blocked - acceptable):
        raise ConfigError(
            f"{merchant.name}: {' and '.join(firm)} cannot be accepted, so the run for {run.date} "
            f"would be blocked again. {run.summary.error}"
        )
    acceptance = Acceptance(
        date=run.date,
        run=run.number,
        at=now(),
        by=by,
        reason=reason,
        audits=sorted(tripped & acceptable),
        figures=figures(run.summary),
    )
    with merchant.changing_state() as state:
        state.acceptances.append(acceptance)
    return acceptance
