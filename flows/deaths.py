"""Flow runs whose process died. Prefect alone would show them as running for ever.

A deployed run holds a lock of its own, which the kernel frees when the process ends.
"""

import datetime as dt
import time
from collections.abc import Collection
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any
from uuid import UUID

from prefect import State
from prefect.client.orchestration import SyncPrefectClient, get_client
from prefect.client.schemas.filters import TaskRunFilter
from prefect.client.schemas.objects import FlowRun
from prefect.runtime import deployment, flow_run
from prefect.states import AwaitingRetry, Cancelled, Crashed, Scheduled

from recsub.flows.lookup import runs_where
from recsub.workspace.store import locks
from recsub.workspace.store.merchant import PRIVATE
from recsub.workspace.store.state import now

DIED = "The process of this run died."
_SHUTDOWN = "Runner is shutting down."
_REPEAT = "recsub-repeat-of-"
# A run is Running in Prefect a moment before it takes its lock.
SECOND_LOOK_SECONDS = 10.0
# A worker starts a run that it has claimed within seconds, or minutes if it must fetch an image.
_LONGEST_START = dt.timedelta(minutes=30)
# After this, the next night is nearer than a repeat.
_MEMORY = dt.timedelta(days=1)
_UNTIL_EXIT = ExitStack()


def show_life(workspace: str) -> None:
    """Called by a deployed flow. The lock must outlast the flow, whose last state is set later."""
    if deployment.id and flow_run.id and Path(workspace).is_dir():
        lock = _locks(Path(workspace)) / flow_run.id
        with suppress(OSError):  # A full disk is for the night to report.
            _UNTIL_EXIT.enter_context(locks.hold([lock], "this run's last process to end"))


def repeat_dead(root: Path, deployments: Collection[UUID]) -> list[str]:
    """Mark each dead run as crashed, and start one repeat of it. Returns the repeats' names."""
    repeats = []
    with get_client(sync_client=True) as client:
        if silent := _silent(client, root, deployments):
            time.sleep(SECOND_LOOK_SECONDS)
            for state in silent.keys() & _silent(client, root, deployments).keys():
                client.set_flow_run_state(silent[state].id, Crashed(message=DIED), force=True)
        for run in _runs(client, deployments, "CRASHED"):
            if _age(run) < _MEMORY:
                _end_children(client, run.id, Crashed(message=DIED))
                repeats += _repeat(client, run)
    for lock in _locks(root).glob("*"):
        with suppress(OSError):
            is_old = time.time() - lock.stat().st_mtime > 2 * _MEMORY.total_seconds()
            if is_old and not locks.is_held(lock):
                lock.unlink()
    return repeats


def requeue_stopped(deployments: Collection[UUID], stopped_at: dt.datetime | None = None) -> None:
    """Put back the runs that a stop of `serve` cut off. They did not crash, and use no repeat.

    Without `stopped_at`, `serve` is starting, and the last one may not have got this far.
    """
    kinds = ("PENDING", "CANCELLED", *(("RUNNING", "CRASHED") if stopped_at else ()))
    with get_client(sync_client=True) as client:
        for run in _runs(client, deployments, *kinds):
            assert run.state is not None
            if run.state.is_cancelled() and run.state.message != _SHUTDOWN:
                continue  # A person cancelled it.
            if run.state.is_crashed() and stopped_at and run.state.timestamp < stopped_at:
                continue
            _end_children(client, run.id, Cancelled(message="`recsub serve` was stopped."))
            client.set_flow_run_state(run.id, AwaitingRetry(scheduled_time=now()), force=True)


def _silent(
    client: SyncPrefectClient, root: Path, deployments: Collection[UUID]
) -> dict[UUID | None, FlowRun]:
    """The runs that should hold their lock and do not, by the id of their state."""
    return {
        run.state_id: run
        for run in _runs(client, deployments, "RUNNING", "PENDING")
        if run.state and (run.state.is_running() or _age(run) > _LONGEST_START)
        if not locks.is_held(_locks(root) / str(run.id))
    }


def _repeat(client: SyncPrefectClient, run: FlowRun) -> list[str]:
    """A new run for the same time, and so the same date. Its key makes it the only one."""
    key = f"{_REPEAT}{run.id}"
    if (run.idempotency_key or "").startswith(_REPEAT) or not run.deployment_id:
        return []
    if runs_where(client, idempotency_key={"any_": [key]}):
        return []
    repeat = client.create_flow_run_from_deployment(
        run.deployment_id,
        name=f"{run.name} again",
        parameters=run.parameters,
        state=Scheduled(scheduled_time=run.expected_start_time),
        idempotency_key=key,
    )
    return [repeat.name]


def _end_children(client: SyncPrefectClient, parent: UUID, state: State[Any]) -> None:
    going = {"type": {"any_": ["PENDING", "RUNNING"]}}
    for child in runs_where(client, parent_flow_run_id={"any_": [parent]}, state=going):
        _end_children(client, child.id, state)
        client.set_flow_run_state(child.id, state.fresh_copy(), force=True)
    tasks = TaskRunFilter.model_validate({"flow_run_id": {"any_": [parent]}, "state": going})
    for task in client.read_task_runs(task_run_filter=tasks):
        client.set_task_run_state(task.id, state.fresh_copy(), force=True)


def _runs(client: SyncPrefectClient, deployments: Collection[UUID], *kinds: str) -> list[FlowRun]:
    if not deployments:
        return []
    return runs_where(
        client, deployment_id={"any_": list(deployments)}, state={"type": {"any_": kinds}}
    )


def _age(run: FlowRun) -> dt.timedelta:
    """Of its state."""
    assert run.state is not None
    return dt.timedelta(seconds=time.time() - run.state.timestamp.timestamp())


def _locks(root: Path) -> Path:
    return root / PRIVATE / "locks" / "flow-runs"
