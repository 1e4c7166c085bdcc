"""Finds deployments and flow runs on the Prefect server. The keywords are its filters."""

from prefect.client.orchestration import SyncPrefectClient, get_client
from prefect.client.schemas.filters import DeploymentFilter, FlowRunFilter
from prefect.client.schemas.objects import FlowRun
from prefect.client.schemas.responses import DeploymentResponse
from prefect.client.schemas.sorting import FlowRunSort

_PAGE = 200


def deployments_where(**wanted: object) -> list[DeploymentResponse]:
    chosen = DeploymentFilter.model_validate(wanted)
    found: list[DeploymentResponse] = []
    with get_client(sync_client=True) as client:
        while page := client.read_deployments(
            deployment_filter=chosen, limit=_PAGE, offset=len(found)
        ):
            found += page
    return found


def runs_where(client: SyncPrefectClient, **wanted: object) -> list[FlowRun]:
    """One page of them, the newest first."""
    return client.read_flow_runs(
        flow_run_filter=FlowRunFilter.model_validate(wanted),
        sort=FlowRunSort.EXPECTED_START_TIME_DESC,
    )
