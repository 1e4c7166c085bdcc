"""Alerts on crashed runs and missed nights."""

from pathlib import Path

from prefect import State, flow

from recsub.flows import states
from recsub.tasks.workspace import watch_merchant, write_index
from recsub.workspace.watch import load


@flow(name="recsub-watch", persist_result=False)
def watch(workspace: str = ".") -> State[None]:
    """Look at every merchant for a run that was killed, or that never started."""
    ended = {
        name: watch_merchant(workspace, name, return_state=True)
        for name in load(Path(workspace)).everyone
    }
    write_index(workspace)
    return states.of_all(ended)
