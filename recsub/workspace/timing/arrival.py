"""Whether a night's exports have arrived, and are whole."""

import datetime as dt
from collections.abc import Iterator
from contextlib import contextmanager

from recsub import read
from recsub.errors import InputNotReadyError, RecsubError
from recsub.kinds import NIGHTLY
from recsub.workspace.store.merchant import Merchant
from recsub.workspace.timing import schedule

_SHORTEST_PAUSE = dt.timedelta(seconds=10)
_LONGEST_PAUSE = dt.timedelta(minutes=5)


def next_look(merchant: Merchant, scheduled: dt.datetime, now: dt.datetime) -> dt.datetime | None:
    """When to look again, or None to run now: the exports are in, or the wait is over."""
    settings = merchant.settings
    deadline = scheduled.astimezone(dt.UTC) + dt.timedelta(minutes=settings.wait_minutes)
    if now >= deadline or _have_arrived(merchant, schedule.date_of(scheduled, settings), now):
        return None
    pause = min(max((now - scheduled) / 4, _SHORTEST_PAUSE), _LONGEST_PAUSE)
    return min(now + pause, deadline)


@contextmanager
def holding_still(merchant: Merchant, date: dt.date) -> Iterator[None]:
    """Refuse, afterwards, what was made from an export that was being written meanwhile."""

    def stamps(location: str) -> list[tuple[object, ...]]:
        return [(file.name, file.size, file.modified) for file in read.locate(location)]

    locations = merchant.locations(date)
    before = {kind: stamps(location) for kind, location in locations.items()}
    yield
    for kind, location in locations.items():
        if stamps(location) != before[kind]:
            raise InputNotReadyError(
                f"The {kind} file changed while it was read, so it may be half written."
            )


def _have_arrived(merchant: Merchant, date: dt.date, now: dt.datetime) -> bool:
    locations = merchant.locations(date)
    if merchant.settings.catalog_is_the_shop:  # The run fetches it.
        del locations["catalog"]
    try:
        written = {kind: _written(place) for kind, place in locations.items()}
        if any(_is_old(merchant, date, kind, written.get(kind)) for kind in NIGHTLY):
            return False
    except RecsubError as error:  # What no wait can mend is for the run to report.
        return not error.retryable
    # A file that was changed a moment ago may be half written.
    settle = merchant.settings.settle_seconds
    return not any(abs(now.timestamp() - time) < settle for time in written.values() if time)


def _written(location: str) -> float | None:
    return max(filter(None, (file.modified for file in read.locate(location))), default=None)


def _is_old(merchant: Merchant, date: dt.date, kind: str, written: float | None) -> bool:
    """At a path with no date in it, the export is late while the last nights' file lies there."""
    settings = merchant.settings
    if (
        not written
        or "{date}" in getattr(settings, kind)
        or settings.audits.get("freshness") == "off"
    ):
        return False
    last = merchant.nights()[-settings.max_same_nights :]
    return len(last) == settings.max_same_nights and all(
        each.date < date
        and each.legible
        and kind in each.summary.inputs
        and each.summary.inputs[kind].modified == written
        for each in last
    )
