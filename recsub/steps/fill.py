"""Fills the spare slots and ranks each page's links, as the table `ranked`."""

from recsub.job import Job, step
from recsub.steps.choose import stability


@step(
    "Filling spare slots",
    reads="candidates fixed sources ideal earlier chosen",
    makes="ranked",
)
def fill(job: Job) -> None:
    job.run("fill/ranked", bonus=stability(job))
