"""runs/<merchant>/: a folder with a summary and a report for every run, killed ones too."""

import datetime as dt
import os
from contextlib import suppress
from urllib.parse import quote

from recsub.release import versions
from recsub.release.summary import FILE, Summary
from recsub.workspace.alerting import incidents
from recsub.workspace.store import disk
from recsub.workspace.store.folders import Release, Run
from recsub.workspace.store.merchant import Merchant
from recsub.workspace.store.state import Attempt, State, now

REPORT = "report.html"
_NIGHTS_IN_REPORT = 30


def new_run(merchant: Merchant, date: dt.date) -> Run:
    """The caller holds the run lock, so the number is its own."""
    number = 1 + max((each.number for each in merchant.runs() + merchant.releases()), default=0)
    run = Run(date, number, merchant.runs_folder / f"{date}_{number:05}")
    run.folder.mkdir(parents=True)
    return run


def before(merchant: Merchant, date: dt.date) -> list[Summary]:
    """The good nights before `date`, oldest first."""
    earlier = [each for each in merchant.nights() if each.date < date][-_NIGHTS_IN_REPORT:]
    return [each.summary for each in earlier if each.legible]


def record_failure(merchant: Merchant, run: Run, summary: Summary) -> None:
    summary.recsub_version = versions.installed()
    summary.write(run.folder)
    with suppress(Exception):  # A fault in the report must not hide the real one.
        from recsub.report import write_report

        live = merchant.live()
        shown = live.summary if live and live.legible else None
        write_report(run.folder, summary, history=before(merchant, run.date), live=shown)


def record_release(run: Run, release: Release, summary: Summary) -> None:
    """The run keeps a copy of the report, since it can outlive its release."""
    summary.write(run.folder)
    page = (release.folder / REPORT).read_text(encoding="utf-8")
    there = quote(os.path.relpath(release.folder, run.folder))
    for name in summary.files:
        page = page.replace(f'href="{name}"', f'href="{there}/{name}"')
    (run.folder / REPORT).write_text(page, encoding="utf-8")


def clear_leftovers(merchant: Merchant) -> None:
    disk.remove(merchant.scratch)
    disk.remove(merchant.aside)


def note_crash(merchant: Merchant, state: State) -> bool:
    """With the run lock in hand, a run that is on record as going was killed. Was there one?"""
    killed, state.running = state.running, None
    runs = merchant.runs()
    unfinished = [run for run in runs if not (run.folder / FILE).exists()]
    for run in unfinished:
        release = Release(run.date, run.number, merchant.releases_folder / run.name)
        if release.damage():
            summary = Summary(merchant=merchant.name, date=run.date, error=incidents.KILLED)
            record_failure(merchant, run, summary)
        else:
            record_release(run, release, release.summary)
    if killed is None or not is_news(merchant, state, killed.date):
        return False
    name = unfinished[-1].name if unfinished else None
    state.last = Attempt(date=killed.date, at=now(), run=name, outcome="crashed")
    state.incidents[incidents.NIGHT] = incidents.crashed(merchant, killed.date)
    return True


def is_news(merchant: Merchant, state: State, date: dt.date) -> bool:
    """Whether a run of `date` ends or replaces the open incident. A later night's outlasts it."""
    incident = state.incidents.get(incidents.NIGHT)
    # A date in the future was mistyped, and no night would end its incident.
    outlasted = incident is not None and date < incident.date <= merchant.today()
    return not outlasted and is_current(merchant, date)


def is_current(merchant: Merchant, date: dt.date) -> bool:
    """A backfill of dates before the live one raises no alarm, and ends none."""
    live = merchant.live()
    return live is None or date >= live.date or is_overtaken(merchant, date)


def is_overtaken(merchant: Merchant, date: dt.date) -> bool:
    """Whether this is tonight's run, and a release dated in the future keeps it from going live."""
    live, today = merchant.live(), merchant.today()
    return live is not None and live.date > today and (today - date).days in (0, 1)
