"""Notices what no run can report: its own crash, and a night that never ran."""

import datetime as dt
from pathlib import Path

from recsub.errors import ConfigError
from recsub.release.summary import FILE
from recsub.workspace import alerts, history, locks, schedule, troubles
from recsub.workspace.alerts import Services
from recsub.workspace.config import Workspace
from recsub.workspace.merchant import PRIVATE, Merchant
from recsub.workspace.state import State, Trouble, now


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


def watch(merchant: Merchant, moment: dt.datetime, services: Services) -> None:
    """Put a crash or a missed night on record, and alert."""
    if merchant.state().running:
        with locks.attempt(merchant.run_lock) as idle:
            if idle:
                history.clear_leftovers(merchant)
                with merchant.changing_state() as state:
                    if history.note_crash(merchant, state):
                        alerts.announce(merchant, state, services)
    with merchant.changing_state() as state:
        if trouble := missed_night(merchant, state, moment):
            state.troubles[troubles.NIGHT] = trouble
        # Also what a command without the addresses left untold. A dead channel waits for news.
        if trouble or not state.dead_channels:
            alerts.announce(merchant, state, services)


def expect_nights(merchant: Merchant) -> None:
    """From now on a night without a run is missed, even if the merchant has never had one."""
    with merchant.changing_state() as state:
        scheduled = merchant.settings.schedule
        state.scheduled_since = (state.scheduled_since or now()) if scheduled else None


def missed_night(merchant: Merchant, state: State, moment: dt.datetime) -> Trouble | None:
    """The last night that is overdue, unless it ran or is on record as missed."""
    due = schedule.last_due(moment, merchant.settings)
    if due is None:
        return None
    date = schedule.date_of(due, merchant.settings)
    today = moment.astimezone(merchant.settings.zone).date()
    known = [
        each.date
        for each in (state.last, merchant.live(), state.troubles.get(troubles.NIGHT))
        if each and each.date <= today  # A mistyped year must not excuse every night before it.
    ]
    if not known and (state.scheduled_since is None or due < state.scheduled_since):
        return None
    finished = [run.date for run in merchant.runs() if (run.folder / FILE).exists()]
    if date in finished or any(each >= date for each in known):
        return None
    return troubles.missed(merchant, date, due)
