"""Notices what no run can report: its own crash, and a night that never ran."""

import datetime as dt
from contextlib import suppress
from pathlib import Path

from recsub.errors import ConfigError
from recsub.release.summary import FILE
from recsub.workspace import destinations
from recsub.workspace.alerting import alerts, health, incidents
from recsub.workspace.alerting.alerts import Services
from recsub.workspace.releases import history
from recsub.workspace.store import locks
from recsub.workspace.store.config import Workspace
from recsub.workspace.store.merchant import PRIVATE, Merchant
from recsub.workspace.store.state import Incident, State, StateError, now
from recsub.workspace.timing import schedule


def load(root: Path) -> Workspace:
    """Load a workspace. Alert once when its recsub.toml breaks, and once when it is mended."""
    told = root / PRIVATE / "config-is-broken"
    try:
        workspace = Workspace.load(root)
    except ConfigError:
        if told.parent.is_dir() and not told.exists() and alerts.tell_of_config(root, broken=True):
            told.touch()
        raise
    if told.exists() and alerts.tell_of_config(root, broken=False):
        told.unlink(missing_ok=True)
    return workspace


class Backoff:
    """Spaces out the retries of a watch that looks all the time.

    Each costs a destination work, such as a bulk query, and keeps other merchants from the watch.
    """

    SHORTEST, LONGEST = dt.timedelta(seconds=30), dt.timedelta(minutes=10)

    def __init__(self) -> None:
        self._last: dict[str, tuple[dt.datetime, dt.timedelta]] = {}

    def is_due(self, merchant: Merchant, moment: dt.datetime) -> bool:
        at, pause = self._last.get(merchant.name, (moment, dt.timedelta()))
        return moment >= at + pause

    def tried(self, merchant: Merchant, moment: dt.datetime) -> None:
        pause = 2 * self._last[merchant.name][1] if merchant.name in self._last else self.SHORTEST
        self._last[merchant.name] = moment, min(pause, self.LONGEST)

    def forget(self, merchant: Merchant) -> None:
        self._last.pop(merchant.name, None)


def watch(
    merchant: Merchant, moment: dt.datetime, services: Services, backoff: Backoff | None = None
) -> None:
    """Put on record what is wrong, retry the destinations that are behind, and alert."""
    try:
        state, backoff = merchant.state(), backoff or Backoff()
        if not (lagging := destinations.lagging(merchant, state)):
            backoff.forget(merchant)
        if state.running or (lagging and backoff.is_due(merchant, moment)):
            with locks.attempt(merchant.run_lock) as idle:
                if idle:
                    backoff.tried(merchant, moment)
                    _recover(merchant, services)
        _look(merchant, moment, services)
    except StateError as error:
        health.announce_bad_state(merchant, error, services)


def _recover(merchant: Merchant, services: Services) -> None:
    """After a run or command that was killed, or that left a destination behind."""
    history.clear_leftovers(merchant)
    # A run may have been killed before a destination had its first receipt.
    due = None if merchant.state().running else destinations.lagging(merchant, merchant.state())
    failed = destinations.for_each(
        merchant, lambda each: destinations.sync(each, merchant, services.read_secret), only=due
    )
    with merchant.changing_state() as state:
        before = dict(state.incidents)
        history.note_crash(merchant, state)
        if not merchant.mistake:
            # The first failure says more: this process may only lack the address.
            known = destinations.behind(state)
            destinations.note(state, {name: known[name] for name in failed.keys() & known.keys()})
        if state.incidents != before:
            alerts.announce(merchant, state, services)


def _look(merchant: Merchant, moment: dt.datetime, services: Services) -> None:
    with merchant.changing_state() as state:
        before = set(state.incidents)
        if missed := missed_night(merchant, state, moment):
            state.incidents[incidents.NIGHT] = missed
        health.refresh(merchant, state, idle=not locks.is_held(merchant.run_lock))
        # This also sends what a command without the addresses left unsent. A channel that could
        # not be reached is tried again only when there is something new to say.
        if missed or before != set(state.incidents) or not state.dead_channels:
            alerts.announce(merchant, state, services)


def expect_nights(merchant: Merchant) -> None:
    """From now on a night without a run is missed, even if the merchant has never had one."""
    with suppress(StateError), merchant.changing_state() as state:  # The watch reports that.
        scheduled = merchant.settings.schedule
        state.scheduled_since = (state.scheduled_since or now()) if scheduled else None


def missed_night(merchant: Merchant, state: State, moment: dt.datetime) -> Incident | None:
    """The last night that is overdue, unless it ran or is on record as missed."""
    due = schedule.last_due(moment, merchant.settings)
    if due is None:
        return None
    date = schedule.date_of(due, merchant.settings)
    today = moment.astimezone(merchant.settings.zone).date()
    known = [
        each.date
        for each in (state.last, merchant.live(), state.incidents.get(incidents.NIGHT))
        if each and each.date <= today  # A mistyped year must not excuse every night before it.
    ]
    if not known and (state.scheduled_since is None or due < state.scheduled_since):
        return None
    finished = [run.date for run in merchant.runs() if (run.folder / FILE).exists()]
    if date in finished or any(each >= date for each in known):
        return None
    return incidents.missed(merchant, date, due)
