"""Makes a Prefect server's deployments follow recsub.toml."""

import hashlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from prefect import Flow
from prefect.client.orchestration import get_client
from prefect.client.schemas.actions import WorkPoolCreate
from prefect.client.schemas.responses import DeploymentResponse
from prefect.client.schemas.schedules import CronSchedule
from prefect.deployments.runner import RunnerDeployment
from prefect.exceptions import ObjectNotFound
from prefect.schedules import Cron, Schedule
from prefect.types.entrypoint import EntrypointType

from recsub.errors import RecsubError
from recsub.flows.backfill import backfill
from recsub.flows.lookup import deployments_where
from recsub.flows.nightly import nightly
from recsub.flows.watch import watch
from recsub.tasks.services import SERVICES
from recsub.workspace import Merchant, Workspace
from recsub.workspace.alerting import alerts
from recsub.workspace.monitor.watch import expect_nights
from recsub.workspace.store.state import Incident
from recsub.workspace.timing.schedule import fault as schedule_fault

WATCH_SCHEDULE = "*/10 * * * *"
_TOPIC = "schedule"

# By merchant: its schedule and time zone.
Timings = dict[str, tuple[str | None, str] | None]


@dataclass(frozen=True)
class Target:
    """Where the runs happen: on a work pool, or with no pool in the serving process."""

    # The workspace, as the runs see it.
    folder: str
    # Tells this workspace's deployments from another's on the same server.
    identity: str
    pool: str | None = None

    @property
    def tag(self) -> str:
        return f"recsub-{hashlib.sha256(self.identity.encode()).hexdigest()[:8]}"


@dataclass
class Changes:
    """By the name of the merchant."""

    applied: list[str] = field(default_factory=list)
    removed: list[str] = field(default_factory=list)
    # Why Prefect cannot run its schedule.
    refused: dict[str, str] = field(default_factory=dict)


class Deployments:
    """Those of one workspace. `register` creates or updates one, and returns its id."""

    def __init__(self, target: Target, register: Callable[[RunnerDeployment], Any]) -> None:
        self.target = target
        self.ids: list[UUID] = []
        self._register = register
        self._timings: Timings | None = None

    def follow(self, workspace: Workspace) -> Changes:
        """Apply only what has changed, as an update makes Prefect drop the runs it has queued."""
        changes, wanted = Changes(), timings(workspace)
        if wanted == self._timings:
            return changes
        found = _tagged(self.target.tag)
        folder = workspace.root.resolve().name.strip() or "workspace"
        folder = "".join("-" if letter in "/%&><" else letter for letter in folder)
        common: dict[Flow[Any, Any], Schedule | None] = {backfill: None}
        if self.target.pool:  # `serve` keeps watch by itself.
            common[watch] = Cron(WATCH_SCHEDULE, slug="watch")
        if self._timings is None:
            for flow, schedule in common.items():
                self._apply(flow, folder, schedule, found)
        for name, merchant in workspace.merchants.items():
            if wanted[name] != (self._timings or {}).get(name):
                schedule, fault = _schedule_of(merchant)
                self._apply(nightly, name, schedule, found, merchants=[name])
                _note_schedule(merchant, fault)
                changes.applied.append(name)
                changes.refused |= {name: fault} if fault else {}
        kept = [(nightly, name) for name in wanted] + [(flow, folder) for flow in common]
        changes.removed = _delete(each for each in found if not any(_is(each, *it) for it in kept))
        self.ids = [each.id for each in _tagged(self.target.tag)]
        self._timings = wanted
        return changes

    def _apply(
        self,
        flow: Flow[Any, Any],
        name: str,
        schedule: Schedule | None,
        found: list[DeploymentResponse],
        **parameters: object,
    ) -> None:
        old = next((each for each in found if _is(each, flow, name)), None)
        self._register(
            RunnerDeployment.from_flow(
                flow,
                name=name,
                schedule=schedule,
                paused=bool(old and old.paused),  # Left unsaid, a runner would resume it.
                parameters={"workspace": self.target.folder} | parameters,
                tags=[self.target.tag],
                work_pool_name=self.target.pool,
                # By module, so that a worker runs the recsub that it has installed.
                entrypoint_type=EntrypointType.MODULE_PATH,
            )
        )
        if old and not schedule:  # An update with no schedule keeps the old one.
            with get_client(sync_client=True) as client:
                for each in client.read_deployment_schedules(old.id):
                    client.delete_deployment_schedule(old.id, each.id)


def timings(workspace: Workspace) -> Timings:
    """All that deployments take from recsub.toml. A merchant with a mistake keeps its own."""
    return {
        name: None if each.mistake else (each.settings.schedule, each.settings.timezone)
        for name, each in workspace.everyone.items()
    }


def ensure_pool(name: str) -> bool:
    """Create a pool of process workers, unless there is one of that name. Says if it did."""
    from prefect.workers.process import ProcessWorker

    with get_client(sync_client=True) as client:
        try:
            client.read_work_pool(name)
        except ObjectNotFound:
            template = ProcessWorker.get_default_base_job_template()
            client.create_work_pool(
                WorkPoolCreate(name=name, type="process", base_job_template=template)
            )
            return True
    return False


def _schedule_of(merchant: Merchant) -> tuple[Schedule | None, str | None]:
    """Its schedule for Prefect, or the reason why there can be none."""
    cron, zone = merchant.settings.schedule, merchant.settings.timezone
    if (fault := schedule_fault(merchant.settings)) or not cron:
        return None, fault
    try:
        CronSchedule(cron=cron, timezone=zone)  # Prefect knows fewer zones than the system does.
    except ValueError:
        return None, f"it does not take it with the time zone {zone}"
    # Only the schedule sets `scheduled`, so a run started from the UI does not wait.
    return Cron(cron, timezone=zone, slug="nightly", parameters={"scheduled": True}), None


def _note_schedule(merchant: Merchant, fault: str | None) -> None:
    # A state that cannot be read or stored is for the watch to tell of.
    with suppress(RecsubError, OSError):
        expect_nights(merchant)
        with merchant.changing_state() as state:
            had_fault = state.incidents.pop(_TOPIC, None)
            if fault:
                state.incidents[_TOPIC] = Incident(
                    causes=[_TOPIC],
                    date=merchant.today(),
                    headline="the schedule cannot be run",
                    details=[f"Prefect cannot run {merchant.settings.schedule!r}: {fault}."],
                    advice="Mend `schedule` in recsub.toml. With workers, deploy again.",
                )
            if fault or had_fault:
                alerts.announce(merchant, state, SERVICES)


def _is(deployment: DeploymentResponse, flow: Flow[Any, Any], name: str) -> bool:
    return deployment.name == name and (deployment.entrypoint or "").endswith(
        f".{flow.fn.__name__}"
    )


def _delete(deployments: Iterable[DeploymentResponse]) -> list[str]:
    names = []
    with get_client(sync_client=True) as client:
        for each in deployments:
            client.delete_deployment(each.id)
            names.append(each.name)
    return names


def _tagged(tag: str) -> list[DeploymentResponse]:
    return deployments_where(tags={"all_": [tag]})
