"""Tasks on a whole workspace."""

from prefect.logging import get_run_logger

from recsub.tasks.base import task
from recsub.tasks.services import SERVICES
from recsub.workspace import Workspace
from recsub.workspace.monitor import status, watch
from recsub.workspace.store.state import now


@task
def write_index(workspace: str) -> None:
    try:
        status.write_index(Workspace.load(workspace), now())
    except Exception as error:  # No release depends on it.
        get_run_logger().warning("index.html was not written: %s", error)


@task
def watch_merchant(workspace: str, merchant: str) -> None:
    watch.watch(Workspace.load(workspace).find(merchant), now(), SERVICES)
