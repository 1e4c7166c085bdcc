"""Runs a workspace's deployments on this machine, and keeps watch meanwhile."""

import asyncio
import datetime as dt
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from prefect.runner import Runner

from recsub.errors import ConfigError, RecsubError, ResourceError
from recsub.flows import deaths
from recsub.flows.deployments import Deployments, Target, timings
from recsub.tasks.services import SERVICES
from recsub.workspace import Merchant, Workspace
from recsub.workspace.monitor import status, watch
from recsub.workspace.store import locks
from recsub.workspace.store.state import now

_POLL_SECONDS = 2
_DEATHS_SECONDS = 5
_WATCH_SECONDS = 20
_REST_SECONDS = 3600


class _Runner(Runner):
    """Stops in the same way on SIGTERM and Ctrl-C, and first says that it will."""

    on_stop: Callable[[], None]

    def handle_sigterm(self, *args: Any, **kwargs: Any) -> None:
        self.on_stop()
        super().handle_sigterm()


class Service:
    """Its chores are threads and not flows, so that they go on when runs hang or cannot start."""

    def __init__(self, workspace: Workspace, target: Target, report: Callable[[str], None]) -> None:
        """`report` is told of each change in a merchant's state or schedule."""
        self._runner = _Runner(
            name="recsub",
            query_seconds=_POLL_SECONDS,
            prefetch_seconds=0,
            # One more than can work at once, so that a long backfill leaves room for the nights.
            limit=workspace.select(None)[0].settings.side_by_side + 1,
            # The schedules stay on, so the nights that a restart misses are run after it.
            pause_on_shutdown=False,
        )
        self._runner.on_stop = self._begin_stop
        self.deployments = Deployments(target, self._runner.add_deployment)
        self._workspace = workspace
        self._report = report
        self._said: dict[str, str] = {}
        self._resting: dict[str, float] = {}
        self._backoff = watch.Backoff()
        self._stopped_at: dt.datetime | None = None

    def run(self) -> None:
        """Returns after SIGTERM or Ctrl-C."""
        deaths.requeue_stopped(self.deployments.ids)
        self._every(_POLL_SECONDS, self._follow_config, "Schedules are not updated")
        self._every(_DEATHS_SECONDS, self._repeat_dead, "Dead runs are not looked for")
        self._every(_WATCH_SECONDS, self._watch, "The watch failed")
        signal.signal(signal.SIGINT, self._runner.handle_sigterm)
        with suppress(SystemExit):  # A signal before the runner is up, or a second one.
            asyncio.run(self._runner.start())
        self._excuse_stopped_runs()
        deaths.requeue_stopped(self.deployments.ids, self._stopped_at)

    def _every(self, seconds: float, chore: Callable[[], None], if_it_fails: str) -> None:
        def loop() -> None:
            while not self._stopped_at:
                try:
                    chore()
                    self._report_change(if_it_fails, "")
                except Exception as error:
                    self._report_change(if_it_fails, f"{type(error).__name__}: {error}")
                time.sleep(seconds)

        threading.Thread(target=loop, daemon=True).start()

    def _report_change(self, subject: str, line: str) -> bool:
        changed, self._said[subject] = self._said.get(subject, "") != line, line
        if changed and line:
            self._report(f"{subject}: {line}")
        return changed

    def _follow_config(self) -> None:
        try:
            before, self._workspace = self._workspace, Workspace.load(self._workspace.root)
        except ConfigError:  # The watch tells of it.
            return
        if timings(before) != timings(self._workspace):  # It may be half saved, so look again.
            return
        changes = self.deployments.follow(self._workspace)
        for name in changes.applied:
            settings = self._workspace.merchants[name].settings
            if name not in changes.refused:
                when = settings.schedule and f"{settings.schedule} ({settings.timezone})"
                self._report(f"{name}: the schedule is now {when or 'none'}.")
        for name in changes.removed:
            self._report(f"{name}: removed.")

    def _repeat_dead(self) -> None:
        for name in deaths.repeat_dead(self._workspace.root, self.deployments.ids):
            self._report(f"A run died. It is repeated once, as {name!r}.")

    def _watch(self) -> None:
        try:
            workspace, mistake = watch.load(self._workspace.root), ""
        except ConfigError as error:  # The last good settings still tell of missed nights.
            workspace, mistake = self._workspace, str(error)
        self._report_change("No run can start", mistake)
        changes = [
            self._report_change(name, self._look(merchant))
            for name, merchant in workspace.everyone.items()
            if not self._stopped_at
        ]
        if any(changes):
            with suppress(Exception):
                status.write_index(workspace, now())

    def _look(self, merchant: Merchant) -> str:
        try:
            if time.monotonic() >= self._resting.get(merchant.name, 0):
                watch.watch(merchant, now(), SERVICES, self._backoff)
            found = status.status_of(merchant, now())
        except Exception as error:
            if isinstance(error, ResourceError):  # An alert that cannot be stored would repeat.
                self._resting[merchant.name] = time.monotonic() + _REST_SECONDS
            return f"cannot be watched: {error}"
        live = [f"{found.live_release} is live."] if found.live_release else []
        return " ".join(live + found.problems + found.notes)

    def _begin_stop(self) -> None:
        def keep_excusing() -> None:  # At once, as `status --alert` may look at any time.
            while True:
                self._excuse_stopped_runs()
                time.sleep(0.05)

        if not self._stopped_at:
            # Ctrl-C reaches the runs too, and they may be quicker to tell Prefect.
            self._stopped_at = now() - dt.timedelta(seconds=_POLL_SECONDS)
            threading.Thread(target=keep_excusing, daemon=True).start()

    def _excuse_stopped_runs(self) -> None:
        """Take the runs that our stop has ended off the record, where they would be crashes."""
        for merchant in self._workspace.merchants.values():
            with suppress(RecsubError, OSError):
                if not merchant.state().running:
                    continue
                with locks.attempt(merchant.run_lock) as idle, merchant.changing_state() as state:
                    if idle:
                        state.running = None
