"""Dates and deadlines of scheduled runs. Every function is told the time."""

import datetime as dt
from itertools import islice

from cronsim import CronSim

from recsub.errors import ConfigError
from recsub.settings import cron
from recsub.settings.merchant import MerchantSettings

_DAY = dt.timedelta(days=1)


def fault(settings: MerchantSettings) -> str | None:
    """Why Prefect cannot run this schedule, although cron itself could."""
    try:
        if settings.schedule:
            cron.parse(settings.schedule)
    except ValueError as error:
        return str(error)
    return None


def date_of(scheduled: dt.datetime, settings: MerchantSettings) -> dt.date:
    """The date of the run that was scheduled for this instant, in the merchant's zone."""
    # Where the clocks skip the last hour of a day, its run comes after midnight.
    wall = _latest(scheduled, settings)
    if wall and _instant(wall, settings) == scheduled.astimezone(dt.UTC):
        return wall.date()
    return scheduled.astimezone(settings.zone).date()


def last_due(moment: dt.datetime, settings: MerchantSettings) -> dt.datetime | None:
    """When the last run was scheduled that should be over by `moment`."""
    allowance = dt.timedelta(minutes=settings.wait_minutes + settings.overdue_minutes)
    wall = _latest(moment.astimezone(dt.UTC) - allowance, settings)
    return _instant(wall, settings) if wall else None


def _latest(moment: dt.datetime, settings: MerchantSettings) -> dt.datetime | None:
    """The time on the wall clock of the last run that was scheduled up to `moment`."""
    if not settings.schedule:
        return None
    local = moment.astimezone(settings.zone).replace(tzinfo=None, fold=0)
    if fault(settings):  # Then only another scheduler can be starting the runs.
        back = CronSim(settings.schedule, local + dt.timedelta(seconds=1), reverse=True)
        walls = list(islice(back, 2))
    else:
        # Around a clock change the order on the wall is not that in time, so days are compared.
        named = cron.parse(settings.schedule)
        days = islice(named.dates_back_from(local.date() + _DAY), 4)
        walls = [dt.datetime.combine(day, time) for day in days for time in named.times]
    past = (wall for wall in walls if _instant(wall, settings) <= moment)
    return max(past, key=lambda wall: (_instant(wall, settings), wall), default=None)


def _instant(wall: dt.datetime, settings: MerchantSettings) -> dt.datetime:
    """As Prefect has it: a repeated time is its first, and a skipped one comes that much later."""
    return wall.replace(tzinfo=settings.zone).astimezone(dt.UTC)


def dates(first: dt.date, last: dt.date) -> list[dt.date]:
    if first > last:
        raise ConfigError(f"The first date, {first}, is after the last, {last}.")
    return [first + dt.timedelta(days) for days in range((last - first).days + 1)]
