"""Runs a workspace's deployments on this machine, and keeps watch meanwhile."""

import asyncio
import threading
import time
from collections.abc import Callable, Collection
from contextlib import suppress
from uuid import UUID

from prefect.client.orchestration import get_client
from prefect.client.schemas.filters import FlowRunFilter
from prefect.client.schemas.sorting import FlowRunSort
from prefect.deployments.runner import RunnerDeployment
from prefect.runner import Runner
from prefect.states import AwaitingRetry

from recsub.errors import ConfigError, ResourceError
from recsub.tasks.services import SERVICES
from recsub.workspace import Workspace, status, watch
from recsub.workspace.state import now

_POLL_SECONDS = 2
_WATCH_SECONDS = 20
_REST_SECONDS = 3600
_SHUTDOWN = "Runner is shutting down."


def serve(
    workspace: Workspace, deployments: dict[UUID, RunnerDeployment], report: Callable[[str], None]
) -> None:
    """Returns after SIGTERM or Ctrl-C. `report` is told of each change in a merchant's state."""
    _requeue_unfinished(deployments)
    stop = threading.Event()
    threading.Thread(target=_keep_watch, args=(workspace, stop, report), daemon=True).start()
    try:
        with suppress(KeyboardInterrupt):
            asyncio.run(_run(workspace, deployments.values()))
    finally:
        stop.set()


async def _run(workspace: Workspace, deployments: Collection[RunnerDeployment]) -> None:
    runner = Runner(
        name="recsub",
        query_seconds=_POLL_SECONDS,
        prefetch_seconds=0,
        # One more than can work at once, so that a long backfill leaves room for the nights.
        limit=workspace.select(None)[0].settings.side_by_side + 1,
        # The schedules stay on, so the nights that a restart misses are run after it.
        pause_on_shutdown=False,
    )
    for deployment in deployments:
        await runner.aadd_deployment(deployment)
    await runner.start()


def _requeue_unfinished(deployments: Collection[UUID]) -> None:
    """Runs that the last `serve` took with it. A repeat is safe, as work done is found done."""
    ours = FlowRunFilter.model_validate(
        {
            "deployment_id": {"any_": list(deployments)},
            "state": {"type": {"any_": ["PENDING", "RUNNING", "CANCELLED"]}},
        }
    )
    with get_client(sync_client=True) as client:
        for run in client.read_flow_runs(flow_run_filter=ours, sort=FlowRunSort.START_TIME_DESC):
            # One that a person cancelled stays cancelled.
            if run.state and (not run.state.is_cancelled() or run.state.message == _SHUTDOWN):
                client.set_flow_run_state(run.id, AwaitingRetry(scheduled_time=now()), force=True)


def _keep_watch(workspace: Workspace, stop: threading.Event, report: Callable[[str], None]) -> None:
    """In a thread and not as a flow, so that it goes on when runs hang or cannot start."""
    said: dict[str, str] = {}
    resting: dict[str, float] = {}

    def report_change(subject: str, line: str) -> bool:
        changed, said[subject] = said.get(subject, "") != line, line
        if changed and line:
            report(f"{subject}: {line}")
        return changed

    while True:
        try:
            workspace, mistake = Workspace.load(workspace.root), ""
        except ConfigError as error:  # No run can start, and the last good settings will say so.
            mistake = str(error)
        report_change("No run can start", mistake)
        changes = [
            report_change(name, _look(workspace, name, resting))
            for name in list(workspace.merchants)
        ]
        if any(changes):
            with suppress(Exception):
                status.write_index(workspace, now())
        if stop.wait(_WATCH_SECONDS):
            return


def _look(workspace: Workspace, name: str, resting: dict[str, float]) -> str:
    merchant = workspace.merchant(name)
    try:
        if time.monotonic() >= resting.get(name, 0):
            watch.watch(merchant, now(), SERVICES)
        found = status.status_of(merchant, now())
    except Exception as error:
        if isinstance(error, ResourceError):  # An alert that cannot be stored would repeat.
            resting[name] = time.monotonic() + _REST_SECONDS
        return f"cannot be watched: {error}"
    live = [f"{found.live_release} is live."] if found.live_release else []
    return " ".join(live + found.problems + found.notes)
