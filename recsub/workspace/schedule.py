"""Dates and deadlines of scheduled runs. Every function is told the time."""

import datetime as dt

from cronsim import CronSim

from recsub.errors import ConfigError
from recsub.settings.merchant import MerchantSettings

_SECOND = dt.timedelta(seconds=1)


def date_of(scheduled: dt.datetime, settings: MerchantSettings) -> dt.date:
    """The date of the run that was scheduled for this instant, in the merchant's zone."""
    if settings.schedule:
        # Where the clocks skip the last hour of a day, its run comes after midnight.
        wall = _latest(settings.schedule, scheduled.astimezone(settings.zone))
        if _instant(wall, settings) == scheduled.astimezone(dt.UTC):
            return wall.date()
    return scheduled.astimezone(settings.zone).date()


def last_due(moment: dt.datetime, settings: MerchantSettings) -> dt.datetime | None:
    """When the last run was scheduled that should be over by `moment`."""
    if not settings.schedule:
        return None
    allowance = dt.timedelta(minutes=settings.wait_minutes + settings.overdue_minutes)
    latest_start = moment.astimezone(dt.UTC) - allowance
    wall = _latest(settings.schedule, latest_start.astimezone(settings.zone))
    while _instant(wall, settings) > latest_start:
        wall = _latest(settings.schedule, wall - _SECOND)
    return _instant(wall, settings)


def _latest(cron: str, local: dt.datetime) -> dt.datetime:
    """The last time on the wall clock, up to `local`, that `cron` names."""
    return next(CronSim(cron, local.replace(tzinfo=None, fold=0) + _SECOND, reverse=True))


def _instant(wall: dt.datetime, settings: MerchantSettings) -> dt.datetime:
    """As Prefect has it: a repeated time is its first, and a skipped one comes that much later."""
    return wall.replace(tzinfo=settings.zone).astimezone(dt.UTC)


def dates(first: dt.date, last: dt.date) -> list[dt.date]:
    if first > last:
        raise ConfigError(f"The first date, {first}, is after the last, {last}.")
    return [first + dt.timedelta(days) for days in range((last - first).days + 1)]
