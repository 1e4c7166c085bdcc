"""The last steps of a night, good or bad. A full disk must not stop them short of the alert."""

import datetime as dt
from contextlib import suppress

from recsub.errors import RecsubError
from recsub.release.check import Check
from recsub.workspace import destinations
from recsub.workspace.alerting import alerts, health, incidents
from recsub.workspace.alerting.alerts import Services
from recsub.workspace.nights.night import Night
from recsub.workspace.releases import history, retention
from recsub.workspace.store import locks
from recsub.workspace.store.merchant import Merchant
from recsub.workspace.store.state import Attempt, State, StateError, now


def record(night: Night) -> None:
    """Give the run its folder in the history, and make room."""
    merchant = night.merchant
    night.summary.checks += [
        Check(name=name, status="warned", message=" ".join(each.details), advice=each.advice)
        for name, each in night.behind.items()
    ]
    if notes := night.delivery_notes:
        night.summary.checks.append(Check(name="delivery", status="noted", message=" ".join(notes)))
    with suppress(OSError, RecsubError):
        if night.error:
            night.run = night.run or history.new_run(merchant, night.date)
            history.record_failure(merchant, night.run, night.summary)
        elif night.run and night.release:
            history.record_release(night.run, night.release, night.summary)
        retention.prune_runs(merchant)
        # A backfill of old dates prunes no release: each is the next date's starting point.
        current = night.paused and history.is_current(merchant, night.date)
        if night.outcome == "published" or current:
            retention.prune_releases(merchant)


def announce(night: Night, services: Services) -> None:
    """Store how the night ended, and alert where that is news."""
    merchant, announced = night.merchant, False
    try:
        with merchant.changing_state() as state:
            _note(night, state)
            health.refresh(merchant, state)
            night.dead_channels = alerts.announce(merchant, state, services)
            announced = True
    except (OSError, RecsubError) as error:
        if not night.error:
            night.fail(error)
        if isinstance(error, StateError):
            night.dead_channels = health.announce_bad_state(merchant, error, services)
        elif not announced:  # With no state to say what was told, a repeat is better than silence.
            _note(night, state := State())
            night.dead_channels = alerts.announce(merchant, state, services)
    if night.dead_channels and night.run:
        night.summary.checks += [
            Check(name="alerts", status="warned", message=f"{name} was not reached. {why}")
            for name, why in night.dead_channels.items()
        ]
        with suppress(OSError):
            night.summary.write(night.run.folder)


def never_started(merchant: Merchant, date: dt.date, error: Exception) -> None:
    """Record and announce a night that failed before its flow began, as when Prefect is down."""
    night = Night(merchant, date)
    night.fail(error)
    with suppress(OSError), locks.attempt(merchant.run_lock) as idle:
        if idle:
            record(night)
            with suppress(RecsubError):  # What was behind still is, as nothing was tried.
                night.behind = destinations.behind(merchant.state())
            announce(night, Services())


def _note(night: Night, state: State) -> None:
    merchant, run = night.merchant, night.run or night.release
    state.running = None
    if merchant.mistake:  # That is its incident, and nothing was tried.
        return
    destinations.note(state, night.behind)
    if not history.is_news(merchant, state, night.date):
        return
    state.last = Attempt(
        date=night.date, at=now(), run=run.name if run else None, outcome=night.outcome
    )
    state.incidents.pop(incidents.NIGHT, None)
    report = f"runs/{merchant.name}/{run.name}/{history.REPORT}" if run else None
    if night.release and history.is_overtaken(merchant, night.date):
        state.incidents[incidents.NIGHT] = incidents.overtaken(merchant, night.date)
    elif night.outcome != "held" and (
        incident := incidents.of_run(merchant, night.date, night.summary, report)
    ):
        state.incidents[incidents.NIGHT] = incident
