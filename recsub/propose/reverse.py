"""Where a tail page lists a head page, the head page may link to it."""

from recsub.job import Job


def find(job: Job, *, main: bool) -> None:
    job.run("propose/reverse")
