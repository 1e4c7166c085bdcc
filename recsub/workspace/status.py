"""A merchant's state at a glance. It takes no lock and writes nothing, so a run can be going."""

import datetime as dt

from pydantic import BaseModel

from recsub.errors import InputError
from recsub.workspace import disk, locks, troubles, watch
from recsub.workspace.config import Workspace
from recsub.workspace.merchant import Merchant, Release
from recsub.workspace.scrub import scrub
from recsub.workspace.state import Acceptance, Outcome, Rollback, State

_RUNS_IN_INDEX = 30


class Status(BaseModel, defer_build=True):
    merchant: str
    ok: bool
    live_date: dt.date | None
    live_release: str | None
    age_days: int | None
    covered: int | None
    tail_pages: int | None
    estimate: int | None
    last_date: dt.date | None
    last_outcome: Outcome | None
    running: bool
    # Problems make `ok` false. Notes do not.
    problems: list[str]
    notes: list[str]
    rollbacks: list[Rollback]
    acceptances: list[Acceptance]


def status_of(merchant: Merchant, moment: dt.datetime) -> Status:
    state, running = _settled_state(merchant)
    live = merchant.live()
    summary = live.summary if live and live.legible else None
    last = state.last
    if state.running and not running:
        last = state.running.model_copy(update={"outcome": "crashed"})
        state.troubles[troubles.NIGHT] = troubles.crashed(merchant, last.date)
    elif missed := watch.missed_night(merchant, state, moment):
        state.troubles[troubles.NIGHT] = missed
    problems: list[str] = []
    warnings: list[str] = []
    for topic, trouble in state.troubles.items():
        only_warns = topic == troubles.NIGHT and not trouble.stops_publishing
        (warnings if only_warns else problems).append(f"{trouble.date}: {trouble.describe()}")
    problems += _faults_of_live(merchant, live, state, moment)
    if disk.is_full(merchant.root):  # Then a run may have failed without a trace.
        problems.append(disk.FULL)
    today = moment.astimezone(merchant.settings.zone).date()
    return Status(
        merchant=merchant.name,
        ok=not problems,
        live_date=live.date if live else None,
        live_release=live.name if live else None,
        age_days=(today - live.date).days if live else None,
        covered=summary.covered if summary else None,
        tail_pages=summary.tail_pages if summary else None,
        estimate=summary.estimate if summary else None,
        last_date=last.date if last else None,
        last_outcome=last.outcome if last else None,
        running=running,
        problems=problems,
        notes=warnings + _notes(state, live),
        rollbacks=state.rollbacks,
        acceptances=state.acceptances,
    )


def write_index(workspace: Workspace, moment: dt.datetime) -> None:
    from recsub.report import index

    def row(merchant: Merchant) -> index.MerchantRow:
        try:
            status, live = status_of(merchant, moment), merchant.live()
            runs = sorted(run for run in merchant.runs()[-_RUNS_IN_INDEX:] if run.legible)
        except InputError as error:
            return index.MerchantRow(merchant.name, remarks=[scrub(str(error), merchant)])
        return index.MerchantRow(
            merchant.name,
            runs=[index.Run(run.summary, run.folder) for run in runs],
            live=index.Run(live.summary, live.folder) if live and live.legible else None,
            remarks=status.problems + status.notes,
        )

    index.write_index(workspace.root / "index.html", list(map(row, workspace.merchants.values())))


def _settled_state(merchant: Merchant) -> tuple[State, bool]:
    """The state and whether a run is going. One that ends between the two looks is no crash."""
    while True:
        state = merchant.state()
        running = locks.is_held(merchant.run_lock)
        if running or not state.running or merchant.state().running == state.running:
            return state, running


def _faults_of_live(
    merchant: Merchant, live: Release | None, state: State, moment: dt.datetime
) -> list[str]:
    if live is None:
        return [] if state.troubles else ["Nothing is live yet."]
    if not live.legible:
        return [f"The live release is damaged. `recsub run {merchant.name}` makes a new one."]
    # A merchant with a schedule is held to it. Any other is expected to be run now and then.
    limit = dt.timedelta(days=merchant.settings.max_age_days)
    if not merchant.settings.schedule and state.last and moment - state.last.at > limit:
        return [f"No run since {state.last.at.date()}."]
    return []


def _notes(state: State, live: Release | None) -> list[str]:
    notes = [f"Alerts did not reach {name}. {why}" for name, why in state.dead_channels.items()]
    if state.rollbacks and live and (last := state.rollbacks[-1]).to == live.name:
        why = f": {last.reason}" if last.reason else "."
        notes.append(f"Rolled back to {live.date} on {last.at.date()}{why}")
    return notes
