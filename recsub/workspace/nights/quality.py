"""Audits a night against the good nights before it."""

from pathlib import Path

from recsub import pipeline
from recsub.audit.figures import figures, measure
from recsub.audit.past import GoodNight, Past
from recsub.job import Job
from recsub.release import tables
from recsub.workspace.nights.baseline import Baseline
from recsub.workspace.nights.night import Night
from recsub.workspace.releases import fingerprint, rejected
from recsub.workspace.store.folders import Release, Run


def audit_exports(night: Night, job: Job) -> None:
    pipeline.audit_exports(job, _past(night, job, _last_release(night, job)))


def audit_links(night: Night, job: Job) -> None:
    pipeline.audit(job, _past(night, job, None))
    pipeline.require_passed(job)


def _past(night: Night, job: Job, last_release: Path | None) -> Past:
    merchant, date = night.merchant, night.date
    baseline = Baseline.of(merchant, date, job.summary)
    recent = baseline.releases[-merchant.settings.recent_nights :]
    nights = [_good_night(job, each, each in recent) for each in baseline.releases]
    if accepted := baseline.acceptance:
        nights = nights or [GoodNight(accepted.date, accepted.figures, set())]
    return Past(
        date=date,
        settings=merchant.settings,
        baseline=nights,
        last_release=last_release,
        earlier=[each.summary for each in baseline.good if each.date < date],
        accepted=baseline.waived,
        accept_command=f'recsub accept {merchant.name} --date {date} --reason "..."',
        repeats=rejected.repeats(merchant, job.summary, baseline.history),
    )


def _last_release(night: Night, job: Job) -> Path | None:
    for release in reversed(night.merchant.nights()):
        known_whole = release.folder == job.inputs.previous
        if release.date <= night.date and (known_whole or not release.damage()):
            return release.folder
    return None


def _good_night(job: Job, release: Run, is_recent: bool) -> GoodNight:
    summary, measures = release.summary, None
    # Format 1 stored no measures, and the first nights after an upgrade need them too.
    if is_recent and not summary.measures and isinstance(release, Release) and not release.damage():
        tables.open_table(job.db, "stored_pages", release.folder / "pages.parquet")
        measures = measure(job.db, "stored_pages")
    changed = fingerprint.changed_settings(summary.settings, job.summary.settings)
    changed.discard("merge_ids")
    if job.summary.regroups(summary):
        changed.add("merge_ids")
    found, catalog = figures(summary, measures), job.summary.inputs.get("catalog")
    # Format 1 kept rows that a dialect leaves out, such as Shopify's rows of images.
    if "merge_ids" not in summary.settings and catalog and catalog.dialect and catalog.dropped:
        found.pop("catalog rows", None)
    return GoodNight(release.date, found, changed)
