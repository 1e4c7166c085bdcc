"""Makes a Prefect server's deployments follow recsub.toml."""

import hashlib
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from prefect import Flow
from prefect.client.orchestration import get_client
from prefect.client.schemas.actions import WorkPoolCreate
from prefect.client.schemas.filters import DeploymentFilter, DeploymentFilterTags
from prefect.client.schemas.responses import DeploymentResponse
from prefect.deployments.runner import RunnerDeployment
from prefect.exceptions import ObjectNotFound
from prefect.schedules import Cron, Schedule
from prefect.types.entrypoint import EntrypointType

from recsub.flows.backfill import backfill
from recsub.flows.nightly import nightly
from recsub.flows.watch import watch
from recsub.workspace import Workspace
from recsub.workspace.watch import expect_nights

WATCH_SCHEDULE = "*/10 * * * *"
_PAGE = 200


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


def plan(workspace: Workspace, target: Target) -> list[RunnerDeployment]:
    """One deployment per merchant, and those of the whole workspace."""
    planned = []
    for merchant in workspace.select(None):
        cron, zone = merchant.settings.schedule, merchant.settings.timezone
        schedule = None
        if cron:
            # Only the schedule sets `scheduled`, so a run started from the UI does not wait.
            schedule = Cron(cron, timezone=zone, slug="nightly", parameters={"scheduled": True})
        planned.append(_deployment(nightly, merchant.name, target, schedule, [merchant.name]))
    name = workspace.root.resolve().name.strip() or "workspace"
    name = "".join("-" if letter in "/%&><" else letter for letter in name)
    planned.append(_deployment(backfill, name, target))
    if target.pool:  # `serve` keeps watch by itself.
        planned.append(_deployment(watch, name, target, Cron(WATCH_SCHEDULE, slug="watch")))
    return planned


def apply(workspace: Workspace, target: Target) -> tuple[dict[UUID, RunnerDeployment], list[str]]:
    """Create or update the planned deployments, and delete our others. Returns both kinds."""
    applied = {}
    for deployment in plan(workspace, target):
        identifier: UUID = deployment.apply()  # type: ignore[assignment]
        applied[identifier] = deployment
    removed = []
    with get_client(sync_client=True) as client:
        for found in _tagged(target.tag):
            if found.id not in applied:
                client.delete_deployment(found.id)
                removed.append(found.name)
            elif not applied[found.id].schedules:  # An update with no schedule keeps the old one.
                for schedule in found.schedules:
                    client.delete_deployment_schedule(found.id, schedule.id)
    for merchant in workspace.merchants.values():
        expect_nights(merchant)
    return applied, removed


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


def _deployment(
    flow: Flow[Any, Any],
    name: str,
    target: Target,
    schedule: Schedule | None = None,
    merchants: list[str] | None = None,
) -> RunnerDeployment:
    return RunnerDeployment.from_flow(
        flow,
        name=name,
        schedule=schedule,
        parameters={"workspace": target.folder} | ({"merchants": merchants} if merchants else {}),
        tags=[target.tag],
        work_pool_name=target.pool,
        # By module, so that a worker runs the recsub that it has installed.
        entrypoint_type=EntrypointType.MODULE_PATH,
    )


def _tagged(tag: str) -> list[DeploymentResponse]:
    ours = DeploymentFilter(tags=DeploymentFilterTags(all_=[tag]))
    found: list[DeploymentResponse] = []
    with get_client(sync_client=True) as client:
        while page := client.read_deployments(
            deployment_filter=ours, limit=_PAGE, offset=len(found)
        ):
            found += page
    return found
