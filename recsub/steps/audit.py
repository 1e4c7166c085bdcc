"""Audits the exports and the written tables, before anything is live."""

from recsub.audit import last_release
from recsub.audit.definition import Stage
from recsub.audit.figures import measure
from recsub.audit.past import Past
from recsub.auditor import Auditor
from recsub.job import Job, step
from recsub.release.check import require_unblocked
from recsub.release.tables import open_table


@step("Auditing the exports", reads="ids pages candidates", timed_as="audit")
def audit_exports(job: Job, past: Past | None = None) -> None:
    """Before any link is chosen, so that a ruined export stops the run ahead of the work."""
    job.summary.measures = measure(job.db)
    with last_release.beside(job.db, past.last_release if past else None, open_table):
        _run(job, "exports", past)
    require_passed(job)


@step(
    "Auditing",
    reads="""
        ids pages rulings fixed sources links certificate linked
        earlier previous_links previous_ids
    """,
)
def audit(job: Job, past: Past | None = None) -> None:
    _run(job, "result", past)


def _run(job: Job, stage: Stage, past: Past | None) -> None:
    auditor = Auditor(job.db, job.settings, job.summary, job.evidence / "offending", past)
    job.summary.checks += auditor.check_all(stage)


def require_passed(job: Job) -> None:
    """Raise if any audit so far has blocked."""
    require_unblocked(job.summary.checks)
