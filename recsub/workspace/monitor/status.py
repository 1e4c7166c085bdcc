"""A merchant's state at a glance. It takes no lock and writes nothing, so a run can be going."""

import datetime as dt

from pydantic import BaseModel

from recsub.errors import InputError
from recsub.release.summary import Summary
from recsub.workspace.alerting import alerts, health, incidents
from recsub.workspace.monitor import deliveries, watch
from recsub.workspace.store import disk, locks
from recsub.workspace.store.config import Workspace
from recsub.workspace.store.folders import Release
from recsub.workspace.store.merchant import Merchant
from recsub.workspace.store.scrub import scrub
from recsub.workspace.store.state import Acceptance, Decision, Outcome, Rollback, State

_RUNS_IN_INDEX = 30


class Status(BaseModel, defer_build=True):
    merchant: str
    ok: bool
    live_date: dt.date | None
    live_release: str | None
    age_days: int | None = None
    covered: int | None = None
    tail_pages: int | None = None
    estimate: int | None = None
    last_date: dt.date | None = None
    last_outcome: Outcome | None = None
    running: bool = False
    # Problems make `ok` false. Notes do not.
    problems: list[str]
    notes: list[str] = []
    rollbacks: list[Rollback] = []
    acceptances: list[Acceptance] = []
    paused: Decision | None = None
    paused_days: int | None = None
    withdrawn: dict[str, Decision] = {}
    destinations: list[deliveries.DestinationStatus] = []


def status_of(merchant: Merchant, moment: dt.datetime) -> Status:
    """A stored file that cannot be read is one of the merchant's problems, and no error."""
    try:
        return _status(merchant, moment)
    except (InputError, OSError) as error:
        live = merchant.live()
        return Status(
            merchant=merchant.name,
            ok=False,
            live_date=live.date if live else None,
            live_release=live.name if live else None,
            problems=[scrub(str(error), merchant)],
        )


def _status(merchant: Merchant, moment: dt.datetime) -> Status:
    state, running = _settled_state(merchant)
    health.refresh(merchant, state, idle=not running)
    live = merchant.live()
    summary = live.summary if live and live.legible else None
    last = state.last
    if state.running and not running:
        last = state.running.model_copy(update={"outcome": "crashed"})
        state.incidents[incidents.NIGHT] = incidents.crashed(merchant, last.date)
    elif missed := watch.missed_night(merchant, state, moment):
        state.incidents[incidents.NIGHT] = missed
    problems: list[str] = []
    warnings: list[str] = []
    for topic, incident in state.incidents.items():
        only_warns = topic == incidents.NIGHT and not incident.stops_publishing
        (warnings if only_warns else problems).append(f"{incident.date}: {incident.describe()}")
    problems += _faults_of_live(merchant, live, state, moment)
    delivered = deliveries.statuses(merchant, state)
    for each in delivered:
        if each.behind and not running:
            problems.append(each.describe())
        elif not each.on_hold:
            warnings.append(each.describe())
        warnings += each.notes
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
        notes=warnings + _notes(merchant, state, live, moment) + _warned(summary, warnings),
        rollbacks=state.rollbacks,
        acceptances=state.acceptances,
        paused=state.paused,
        paused_days=(moment - state.paused.at).days if state.paused else None,
        withdrawn=state.withdrawn,
        destinations=delivered,
    )


def write_index(workspace: Workspace, moment: dt.datetime) -> None:
    from recsub.report import index

    def row(merchant: Merchant) -> index.MerchantRow:
        try:
            status, live = status_of(merchant, moment), merchant.live()
            runs = sorted(run for run in merchant.runs()[-_RUNS_IN_INDEX:] if run.legible)
            shown = index.Run(live.summary, live.folder) if live and live.legible else None
        except InputError as error:
            return index.MerchantRow(merchant.name, remarks=[scrub(str(error), merchant)])
        return index.MerchantRow(
            merchant.name,
            runs=[index.Run(run.summary, run.folder) for run in runs],
            live=shown,
            remarks=status.problems + status.notes,
        )

    index.write_index(workspace.root / "index.html", list(map(row, workspace.everyone.values())))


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
        return [] if state.incidents else ["Nothing is live yet."]
    # A merchant with a schedule is held to it. Any other is expected to be run now and then.
    if merchant.mistake or merchant.settings.schedule:
        return []
    limit = dt.timedelta(days=merchant.settings.max_age_days)
    if state.last and moment - state.last.at > limit:
        return [f"No run since {state.last.at.date()}."]
    return []


def _notes(
    merchant: Merchant, state: State, live: Release | None, moment: dt.datetime
) -> list[str]:
    notes = [f"Alerts did not reach {name}. {why}" for name, why in state.dead_channels.items()]
    notes += [
        f"{name} is not set here, so a run or watch in this environment sends no alert to it."
        for name in alerts.unset(merchant)
        if f"env:{name}" not in state.dead_channels
    ]
    last = state.rollbacks[-1] if state.rollbacks else None
    if last and live and last.to.startswith(live.run_name):
        notes.append(f"Rolled back to {live.date} on {last.at.date()}{_why(last.reason)}")
    if pause := state.paused:
        notes.append(
            f"Paused for {_age(moment - pause.at)}, since {pause.at:%F %R %Z}{_why(pause.reason)}"
        )
        notes.append(f"No night goes live until `recsub resume {merchant.name}`.")
    if items := sorted(state.withdrawn):
        notes.append(f"Withdrawn: {incidents.some_of(items)}.")
    return notes


def _warned(live: Summary | None, told: list[str]) -> list[str]:
    """The live release's warnings, but for those that an open alert tells of."""
    return [
        f"The live release has a warning from {check.name}: {check.message}"
        for check in (live.checks if live else [])
        if check.status == "warned" and not any(check.message in line for line in told)
    ]


def _why(reason: str | None) -> str:
    return f": {reason}" if reason else "."


def _age(time: dt.timedelta) -> str:
    minutes = max(int(time.total_seconds() // 60), 0)
    units = [(minutes // 1440, "day"), (minutes // 60, "hour")]
    count, unit = next((each for each in units if each[0]), (minutes, "minute"))
    return f"{count} {unit}{'' if count == 1 else 's'}"
