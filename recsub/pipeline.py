"""The steps of a run, in order. `solve` calls them here, and the nightly flow as Prefect tasks."""

from recsub.job import Job
from recsub.steps.audit import audit, audit_exports, require_passed
from recsub.steps.choose import choose, problem_of
from recsub.steps.fill import fill
from recsub.steps.identify import identify
from recsub.steps.previous import load_previous
from recsub.steps.propose import propose
from recsub.steps.read import read
from recsub.steps.screen import screen
from recsub.steps.seal import seal
from recsub.steps.split import split
from recsub.steps.warehouse import save_warehouse
from recsub.steps.write import write

__all__ = [
    "audit",
    "audit_exports",
    "choose",
    "fill",
    "identify",
    "load_previous",
    "prepare",
    "problem_of",
    "propose",
    "read",
    "require_passed",
    "run",
    "save_warehouse",
    "screen",
    "seal",
    "split",
    "write",
]


def prepare(job: Job) -> None:
    """From exports to the problem that an algorithm is given."""
    read(job)
    identify(job)
    split(job)
    propose(job)
    load_previous(job)
    screen(job)


def run(job: Job) -> None:
    """From exports to a sealed release in `job.out`."""
    prepare(job)
    audit_exports(job)
    choose(job)
    fill(job)
    write(job)
    audit(job)
    seal(job)
