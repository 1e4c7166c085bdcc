"""Past dates for one merchant."""

import datetime as dt

from prefect import State, flow

from recsub.flows import deaths, states
from recsub.flows.nightly import merchant_night
from recsub.tasks.workspace import write_index
from recsub.workspace import Workspace
from recsub.workspace.timing import schedule


@flow(name="recsub-backfill", flow_run_name="{merchant} {first} to {last}", persist_result=False)
def backfill(
    merchant: str, first: dt.date, last: dt.date, force: bool = False, workspace: str = "."
) -> State[None]:
    """Run each date from first to last, and carry on past a bad one. A rerun resumes."""
    Workspace.load(workspace).merchant(merchant)  # A wrong name fails once, not on every date.
    deaths.show_life(workspace)
    ended = {
        str(date): merchant_night(merchant, date, force, workspace, return_state=True)
        for date in schedule.dates(first, last)
    }
    write_index(workspace)
    return states.of_all(ended)
