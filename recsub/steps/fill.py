"""Fills the spare slots and ranks each page's links, as the table `ranked`."""

from recsub.job import Job, step


@step(
    "Filling spare slots",
    reads="candidates fixed sources ideal edges earlier discovery",
    makes="ranked",
)
def fill(job: Job) -> None:
    job.run("fill/ranked")
