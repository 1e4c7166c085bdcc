"""Completes a release that passed its audits: shop outputs, report, checksums and summary."""

from collections.abc import Sequence

from recsub import database
from recsub.job import Job, step
from recsub.release import tables
from recsub.release.checksums import checksums
from recsub.release.summary import Summary
from recsub.steps.audit import require_passed


def seal(job: Job, history: Sequence[Summary] = ()) -> None:
    """`history` holds the merchant's earlier nights, oldest first, for the report."""
    require_passed(job)
    job.summary.outcome = "done"
    if job.settings.outputs:
        outputs(job)
    report(job, history)
    job.summary.files = checksums(job.out)
    job.summary.write(job.out)


@step("Writing the shop's import files", reads="pages links", makes="emptied release_ids")
def outputs(job: Job) -> None:
    from recsub.outputs import write_outputs

    database.view_parquet(job.db, "emptied", job.out / "emptied.parquet")
    database.view_parquet(job.db, "release_ids", job.out / "ids.parquet")
    write_outputs(job.db, job.settings.outputs, job.out)


@step("Writing the report", reads="", makes=tables.RELEASE)
def report(job: Job, history: Sequence[Summary]) -> None:
    from recsub.report import write_report

    write_report(job.out, job.summary, release=job.out, history=history, db=job.db)
