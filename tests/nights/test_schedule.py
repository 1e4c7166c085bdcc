"""Clock changes, with the instants that Prefect's own scheduler gives, and late exports."""

import asyncio
import datetime as dt
import os

import pytest

from recsub.settings.merchant import MerchantSettings
from recsub.workspace.timing import arrival, schedule
from tests.nights.helpers import day

MINUTE = dt.timedelta(minutes=1)
CLOCK_CHANGES = [
    ("30 2 * * *", "America/New_York", dt.date(2024, 3, 10)),  # 02:30 never comes.
    ("30 1 * * *", "America/New_York", dt.date(2024, 11, 3)),  # 01:30 comes twice.
    ("30 2 * * *", "Europe/Berlin", dt.date(2024, 10, 27)),
    ("0 0 * * *", "America/Santiago", dt.date(2024, 9, 8)),  # The day starts at 01:00.
    ("30 23 * * *", "America/Nuuk", dt.date(2025, 3, 29)),  # The day ends at 23:00.
    ("15 2 * * *", "Australia/Lord_Howe", dt.date(2024, 10, 6)),  # By half an hour.
]


def instants(cron, zone, change):
    """Those of the day before the change, of its day, and of the day after."""
    from prefect.server.schemas.schedules import CronSchedule

    settings = MerchantSettings(similarity="s", traffic="t", schedule=cron, timezone=zone)
    start = dt.datetime.combine(change - dt.timedelta(1), dt.time(), settings.zone)
    found = asyncio.run(CronSchedule(cron=cron, timezone=zone).get_dates(n=3, start=start))
    return settings, [dt.datetime.fromtimestamp(each.timestamp(), dt.UTC) for each in found]


@pytest.mark.parametrize(("cron", "zone", "change"), CLOCK_CHANGES)
def test_each_date_has_one_run_and_is_due_once(events, cron, zone, change):
    settings, runs = instants(cron, zone, change)
    dates = [schedule.date_of(each, settings) for each in runs]
    assert dates == [change + dt.timedelta(days) for days in (-1, 0, 1)]
    assert schedule.last_due(runs[1] + 119 * MINUTE, settings) == runs[0]
    assert schedule.last_due(runs[1] + 180 * MINUTE, settings) == runs[1]


@pytest.mark.parametrize(("cron", "zone", "change"), CLOCK_CHANGES[:2])
def test_a_night_with_a_clock_change_publishes_once(site, monkeypatch, cron, zone, change):
    from recsub.flows import nightly, timing

    site.configure(f'schedule = "{cron}"\ntimezone = "{zone}"')
    _, runs = instants(cron, zone, change)
    dates = [change + dt.timedelta(days) for days in (-1, 0, 1)]
    for date in dates:
        site.export(date)
    # They start years late, and a scheduler that repeated the hour would add the last.
    for scheduled in [*runs, runs[1] + 60 * MINUTE]:
        monkeypatch.setattr(timing, "flow_run", type("", (), {"scheduled_start_time": scheduled}))
        assert nightly.nightly(scheduled=True, workspace=str(site.root)).is_completed()
    assert [release.date for release in site.merchant().releases()] == dates


def test_a_scheduled_run_waits_for_a_late_export_up_to_the_setting(site):
    site.configure("wait_minutes = 30")
    merchant, start = site.merchant(), dt.datetime.combine(day(1), dt.time(2), dt.UTC)
    assert start < arrival.next_look(merchant, start, start) <= start + MINUTE
    assert arrival.next_look(merchant, start, start + 29 * MINUTE) == start + 30 * MINUTE
    assert arrival.next_look(merchant, start, start + 30 * MINUTE) is None

    written = start + 5 * MINUTE
    os.utime(site.export(day(1)).similarity, (written.timestamp(),) * 2)
    assert arrival.next_look(merchant, start, written + MINUTE / 60) is not None
    assert arrival.next_look(merchant, start, written + MINUTE) is None


def test_at_a_path_with_no_date_last_nights_file_is_no_arrival(site):
    site.configure(f'traffic = "exports/acme/{day(1)}/traffic.csv"\nsettle_seconds = 0')
    site.good_night(1), site.export(day(2))
    merchant, start = site.merchant(), dt.datetime.combine(day(2), dt.time(2), dt.UTC)
    assert arrival.next_look(merchant, start, start) is not None
    site.export(day(1), night=2)
    assert arrival.next_look(merchant, start, start) is None


def test_a_late_merchant_holds_up_no_other(site, monkeypatch):
    from recsub.flows import timing

    site.configure("settle_seconds = 0", ["late", "prompt"])
    late, prompt = site.merchant("late"), site.merchant("prompt")
    start = dt.datetime.now(dt.UTC)
    monkeypatch.setattr(timing, "flow_run", type("", (), {"scheduled_start_time": start}))
    site.export(start.date(), "prompt")
    monkeypatch.setattr(timing.time, "sleep", lambda _: site.export(start.date(), "late"))
    assert list(timing.as_exports_arrive([late, prompt])) == [prompt, late]
