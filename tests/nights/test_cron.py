"""What the watch expects is what Prefect's own scheduler runs."""

import asyncio
import datetime as dt
import random
from itertools import pairwise

import pytest
from cronsim import CronSim, CronSimError

from recsub.settings.merchant import MerchantSettings
from recsub.workspace.timing import schedule

SECOND = dt.timedelta(seconds=1)
MONTHS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"]
WEEKDAYS = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN"]
# Each starts some hours before the clocks change there.
STARTS = [
    ("UTC", "2024-02-27T00:00Z"),
    ("America/New_York", "2024-03-10T04:00Z"),
    ("America/New_York", "2024-11-03T03:00Z"),
    ("Europe/Berlin", "2024-10-26T22:00Z"),
    ("America/Santiago", "2024-04-07T00:00Z"),
    ("America/Nuuk", "2025-03-29T22:00Z"),
    ("Australia/Lord_Howe", "2024-10-05T13:00Z"),
]
pytestmark = pytest.mark.usefixtures("events")


def settings_of(cron, zone="UTC"):
    return MerchantSettings(
        similarity="s", traffic="t", schedule=cron, timezone=zone, wait_minutes=0, overdue_minutes=0
    )


def runs_of_prefect(cron, zone, start, count):
    """None where Prefect refuses the expression, or finds no time for it."""
    from prefect.server.schemas.schedules import CronSchedule

    try:
        asked = CronSchedule(cron=cron, timezone=zone)
        found = asyncio.run(asked.get_dates(n=count, start=dt.datetime.fromisoformat(start)))
    except ValueError:
        return None
    return sorted(dt.datetime.fromtimestamp(each.timestamp(), dt.UTC) for each in found)


def assert_expected(runs, settings):
    for before, run in pairwise(runs):
        for moment, due in [
            (run, run),
            (run - SECOND, before),
            (before + (run - before) / 2, before),
        ]:
            assert schedule.last_due(moment, settings) == due, (settings.schedule, moment)


def random_cron(rng):
    def field(low, high, words=(), special=(), star=0.4):
        def value():
            number = rng.randint(low, high)
            return words[number - low] if words and rng.random() < 0.3 else number

        def term():
            step = rng.randint(1, 8)
            span = f"{value()}-{value()}"
            forms = [value(), value(), span, f"*/{step}", f"{value()}/{step}", f"{span}/{step}"]
            return str(rng.choice([*forms, *special]))

        return (
            "*" if rng.random() < star else ",".join(term() for _ in range(rng.choice([1, 1, 2])))
        )

    weekday, nth = rng.randint(0, 7), rng.randint(1, 5)
    odd = rng.choice([f"{weekday}#{nth}", f"{weekday}L", f"L{weekday}", "0-6", "1-7", "*"])
    return " ".join(
        [
            rng.choice(["30", "0", "15,45"]),
            rng.choice(["2", field(0, 23, star=0)]),
            field(1, 31, special=[rng.choice(["L", "LW", "1-31", "*"])]),
            field(1, 12, MONTHS, star=0.6),
            field(0, 7, WEEKDAYS, [odd, odd]),
        ]
    )


@pytest.mark.parametrize(
    "cron",
    ["30 2 */2 * 1-5", "30 2 * * 1/2", "30 2 * * MON-SUN", "0 2 * * L5", "*/20 0-3,23 * * *"],
)
def test_expressions_that_crons_disagree_on(cron):
    for zone, start in STARTS:
        assert_expected(runs_of_prefect(cron, zone, start, 14), settings_of(cron, zone))


def test_random_expressions():
    rng, compared, refused = random.Random(0), 0, 0
    for _ in range(300):
        cron, (zone, start) = random_cron(rng), rng.choice(STARTS)
        if runs := runs_of_prefect(cron, zone, start, 8):
            assert schedule.fault(settings_of(cron)) is None, cron
            assert_expected(runs, settings_of(cron, zone))
            compared += 1
            continue
        try:
            CronSim(cron, dt.datetime(2000, 1, 1))
        except CronSimError:
            with pytest.raises(ValueError, match="five cron fields"):
                settings_of(cron)
        else:  # Earlier releases loaded it.
            assert schedule.fault(settings_of(cron)), cron
            refused += 1
    assert compared > 200
    assert refused > 5


def test_a_schedule_that_only_cron_can_run_loads_and_is_watched():
    settings = settings_of("0 2 * * 5L")
    assert "L5, not 5L" in schedule.fault(settings)
    due = schedule.last_due(dt.datetime(2024, 4, 10, tzinfo=dt.UTC), settings)
    assert due == dt.datetime(2024, 3, 29, 2, tzinfo=dt.UTC)
