"""The nightly pipeline: for one merchant, and for all."""

import datetime as dt

from prefect import State, flow

from recsub.flows import deaths, states, timing
from recsub.read import fetching_once
from recsub.tasks import steps
from recsub.tasks.workspace import write_index
from recsub.workspace import Workspace
from recsub.workspace.nights.night import Night


@flow(name="recsub-merchant", flow_run_name="{merchant} {date}", persist_result=False)
def merchant_night(
    merchant: str, date: dt.date, force: bool = False, workspace: str = "."
) -> State[None]:
    """From one merchant's exports to its live release."""
    with Night(Workspace.load(workspace).find(merchant), date, force).alone() as night:
        # A failure in here leaves the live release as it is.
        with night.attempt(), fetching_once(night.merchant.scratch / "downloads"):
            if steps.begin(night):
                with night.open_job() as job:
                    steps.read(job)
                    steps.identify(job)
                    steps.split(job)
                    steps.propose(job)
                    steps.load_previous(job)
                    steps.save_warehouse(night, job)
                    steps.screen(night, job)
                    steps.audit_exports(night, job)
                    steps.choose(job)
                    steps.fill(job)
                    steps.write(job)
                    steps.audit_links(night, job)
                    steps.seal(night, job)
                steps.publish(night)
        steps.update_destinations(night)
        steps.record(night)
        steps.announce(night)
    return states.of_night(night)


@flow(name="recsub-nightly", persist_result=False)
def nightly(
    merchants: list[str] | None = None,
    date: dt.date | None = None,
    force: bool = False,
    scheduled: bool = False,
    workspace: str = ".",
) -> State[None]:
    """Run the merchants named, or all. One's failure does not stop the others."""
    chosen = Workspace.load(workspace).select(merchants)
    deaths.show_life(workspace)
    ended = {
        each.name: merchant_night(
            each.name, date or timing.date_of_run(each), force, workspace, return_state=True
        )
        for each in (timing.as_exports_arrive(chosen) if scheduled else chosen)
    }
    write_index(workspace)
    return states.of_all(ended)
