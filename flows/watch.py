"""Alerts on crashed runs and missed nights, and repeats a run whose worker died."""

from pathlib import Path

from prefect import State, flow
from prefect.runtime import deployment

from recsub.flows import deaths, states
from recsub.flows.lookup import deployments_where
from recsub.tasks.workspace import watch_merchant, write_index
from recsub.workspace.monitor.watch import load


@flow(name="recsub-watch", persist_result=False)
def watch(workspace: str = ".") -> State[None]:
    """Look at every merchant for a run that was killed, or that never started."""
    deaths.show_life(workspace)
    ended = {
        name: watch_merchant(workspace, name, return_state=True)
        for name in load(Path(workspace)).everyone
    }
    write_index(workspace)
    if deployment.id:
        ours = [
            each.id
            for each in deployments_where()
            if (each.entrypoint or "").startswith("recsub.flows.")
            and each.parameters.get("workspace") == workspace
        ]
        deaths.repeat_dead(Path(workspace), ours)
    return states.of_all(ended)
