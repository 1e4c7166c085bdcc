"""Audits the written tables, before anything is live."""

from recsub.audit import links, quality
from recsub.audit.runner import Auditor
from recsub.errors import AuditError
from recsub.job import Job, step


@step("Auditing")
def audit(job: Job) -> None:
    auditor = Auditor(job.db, job.settings, job.summary, job.evidence / "offending")
    job.summary.checks += [auditor.check(each) for each in links.AUDITS]
    job.summary.checks += [each(auditor) for each in quality.AUDITS]


def require_passed(job: Job) -> None:
    """Raise if any audit so far has blocked."""
    blocked = [check for check in job.summary.checks if check.status == "blocked"]
    if blocked:
        raise AuditError(" ".join(f"Blocked by {check.describe()}" for check in blocked))
