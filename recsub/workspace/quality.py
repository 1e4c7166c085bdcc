"""Audits a night against the good nights before it."""

import datetime as dt
from dataclasses import dataclass

from recsub.audit.past import Past
from recsub.job import Job
from recsub.steps.audit import audit, audit_exports, require_passed
from recsub.workspace import fingerprint
from recsub.workspace.baseline import Baseline
from recsub.workspace.merchant import Merchant


@dataclass(frozen=True)
class Judge:
    job: Job
    merchant: Merchant
    date: dt.date
    baseline: Baseline

    def judge_exports(self) -> None:
        audit_exports(self.job, self._past())
        require_passed(self.job)

    def judge_result(self) -> None:
        audit(self.job, self._past())
        require_passed(self.job)

    def _past(self) -> Past:
        merchant, baseline = self.merchant, self.baseline
        ours, live = fingerprint.of_summary(self.job.summary), merchant.live()
        names = [name for name, its in merchant.state().rejected.items() if its == ours]
        if live and live.legible and fingerprint.of_summary(live.summary) == ours:
            names = []
        previous = self.job.inputs.previous
        return Past(
            date=self.date,
            settings=merchant.settings,
            earlier=[r.summary for r in merchant.nights() if r.date < self.date and r.legible],
            figures=baseline.figures,
            last_release=previous if previous in [r.folder for r in baseline.releases] else None,
            accepted=baseline.waived,
            accept_command=f'recsub accept {merchant.name} --date {self.date} --reason "..."',
            repeats=names[-1] if names else None,
        )
