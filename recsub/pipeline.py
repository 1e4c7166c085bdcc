"""The steps of a run, in order. `solve` calls them here, and the nightly flow as Prefect tasks."""

from recsub.job import Job
from recsub.steps.audit import audit, require_passed
from recsub.steps.choose import choose, problem_of
from recsub.steps.fill import fill
from recsub.steps.ingest import ingest
from recsub.steps.screen import screen
from recsub.steps.seal import seal
from recsub.steps.split import split
from recsub.steps.warehouse import save_warehouse
from recsub.steps.write import write

__all__ = [
    "audit",
    "choose",
    "fill",
    "ingest",
    "problem_of",
    "require_passed",
    "run",
    "save_warehouse",
    "screen",
    "seal",
    "split",
    "write",
]


def run(job: Job) -> None:
    """From exports to a sealed release in `job.out`."""
    ingest(job)
    split(job)
    screen(job)
    choose(job)
    fill(job)
    write(job)
    audit(job)
    seal(job)
