"""Audits a night against the good nights before it."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from recsub.audit.figures import figures, measure
from recsub.audit.past import GoodNight, Past
from recsub.job import Job
from recsub.release import tables
from recsub.steps.audit import audit, audit_exports, require_passed
from recsub.workspace.nights.baseline import Baseline
from recsub.workspace.releases import fingerprint, rejected
from recsub.workspace.store.folders import Release, Run
from recsub.workspace.store.merchant import Merchant


@dataclass(frozen=True)
class Judge:
    job: Job
    merchant: Merchant
    date: dt.date

    @cached_property
    def baseline(self) -> Baseline:
        return Baseline.of(self.merchant, self.date, self.job.summary)

    def judge_exports(self) -> None:
        audit_exports(self.job, self._past(self._last_release()))

    def judge_result(self) -> None:
        audit(self.job, self._past(None))
        require_passed(self.job)

    def _past(self, last_release: Path | None) -> Past:
        merchant, baseline = self.merchant, self.baseline
        nights = [self._good_night(each) for each in baseline.releases]
        if accepted := baseline.acceptance:
            nights = nights or [GoodNight(accepted.date, accepted.figures, set())]
        return Past(
            date=self.date,
            settings=merchant.settings,
            baseline=nights,
            last_release=last_release,
            earlier=[each.summary for each in baseline.good if each.date < self.date],
            accepted=baseline.waived,
            accept_command=f'recsub accept {merchant.name} --date {self.date} --reason "..."',
            repeats=rejected.repeats(merchant, self.job.summary, baseline.history),
        )

    def _last_release(self) -> Path | None:
        for release in reversed(self.merchant.nights()):
            known_whole = release.folder == self.job.inputs.previous
            if release.date <= self.date and (known_whole or not release.damage()):
                return release.folder
        return None

    def _good_night(self, release: Run) -> GoodNight:
        summary, measures = release.summary, None
        recent = self.baseline.releases[-self.merchant.settings.recent_nights :]
        # Format 1 stored no measures, and the first nights after an upgrade need them too.
        lacking = not summary.measures and release in recent
        if lacking and isinstance(release, Release) and not release.damage():
            tables.open_table(self.job.db, "stored_pages", release.folder / "pages.parquet")
            measures = measure(self.job.db, "stored_pages")
        changed = fingerprint.changed_settings(summary.settings, self.job.summary.settings)
        changed.discard("merge_ids")
        if self.job.summary.regroups(summary):
            changed.add("merge_ids")
        found, catalog = figures(summary, measures), self.job.summary.inputs.get("catalog")
        # Format 1 kept rows that a dialect leaves out, such as Shopify's rows of images.
        if "merge_ids" not in summary.settings and catalog and catalog.dialect and catalog.dropped:
            found.pop("catalog rows", None)
        return GoodNight(release.date, found, changed)
