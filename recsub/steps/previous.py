"""Opens the release whose links should stay where they can."""

from recsub.job import Job, step
from recsub.release import tables


@step(None, reads="ids", makes=f"{tables.PREVIOUS} earlier", timed_as="ingest")
def load_previous(job: Job) -> None:
    if job.inputs.previous and job.previous:
        tables.open_intact(job.db, job.inputs.previous, job.previous, tables.PREVIOUS)
    else:
        job.run("previous/none")
    job.run("previous/earlier")
