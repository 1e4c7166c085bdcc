"""Reads five cron fields as Prefect's scheduler does, which is not always as cron itself does.

The library may not import Prefect, so tests/nights/test_cron.py holds the two together.
"""

import calendar
import datetime as dt
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

# Prefect gives up on a schedule that names no time in so many years.
_YEARS = 50
_LAST = -1


@dataclass(frozen=True)
class _Field:
    name: str
    low: int
    high: int
    words: tuple[str, ...] = ()

    @property
    def whole(self) -> range:
        return range(self.low, self.high + 1)

    def number(self, text: str) -> int:
        if text in self.words:
            return self.low + self.words.index(text)
        if self is _WEEKDAY and re.fullmatch("0*7", text):
            return 0
        if not re.fullmatch("[0-9]+", text) or int(text) not in self.whole:
            raise ValueError(f"{text.upper()!r} is no {self.name}")
        return int(text)

    def values(self, term: str) -> list[int]:
        """Of one term of a list: `5`, `1-5`, `*`, and each of these with a step."""
        if self is _DAY and term == "l":
            return [_LAST]
        span, slash, by = term.partition("/")
        if slash and not re.fullmatch("0*[1-9][0-9]*", by):
            raise ValueError(f"{by!r} is no step")
        step = int(by or 1)
        if span == "*":
            return list(self.whole[::step])
        start, dash, end = span.partition("-")
        first = self.number(start)
        if not dash and not slash:
            return [first]
        last = self.number(end) if dash and (self, end) != (_DAY, "l") else self.high
        if first == last:  # Once around, as in SUN-SUN.
            return list(self.whole[::step])
        if first < last:
            return list(range(first, last + 1, step))
        before = range(first, self.high + 1, step)
        # In a range that wraps, such as FRI-MON/2, this is where Prefect starts the second part.
        left = self.high - before[-1]
        skipped = step - left if before[-1] - self.low + step > len(self.whole) else 0
        return [*before, *range(self.low + skipped, last + 1, step)]

    def read(self, text: str) -> set[int]:
        return {value for term in text.split(",") for value in self.values(term)}


_MINUTE = _Field("minute", 0, 59)
_HOUR = _Field("hour", 0, 23)
_DAY = _Field("day of the month", 1, 31)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = _Field("month", 1, 12, _MONTHS)
_WEEKDAY = _Field("day of the week", 0, 6, ("sun", "mon", "tue", "wed", "thu", "fri", "sat"))


@dataclass(frozen=True)
class Cron:
    times: list[dt.time]
    months: set[int]
    # None puts no limit. Where both limit, either is enough.
    days: set[int] | None
    weekdays: set[int] | None
    # Such as the second Monday, (1, 2). With any of these, plain weekdays do not count.
    nth_weekdays: set[tuple[int, int]]

    def dates_back_from(self, date: dt.date) -> Iterator[dt.date]:
        span = range(date.toordinal(), max(0, date.toordinal() - _YEARS * 366), -1)
        return filter(self._names, map(dt.date.fromordinal, span))

    def _names(self, date: dt.date) -> bool:
        if date.month not in self.months:
            return False
        if self.nth_weekdays:
            both = self.days is not None and self.weekdays is None
            return self._is_nth(date) and (not both or self._is_day(date))
        if self.weekdays is not None and date.isoweekday() % 7 in self.weekdays:
            return True
        return self.weekdays is None if self.days is None else self._is_day(date)

    def _is_nth(self, date: dt.date) -> bool:
        places = [(date.day + 6) // 7, *([_LAST] if date.day + 7 > _length(date) else [])]
        return any((date.isoweekday() % 7, place) in self.nth_weekdays for place in places)

    def _is_day(self, date: dt.date) -> bool:
        """Prefect takes 31 February for early March, and passes over the days on its way there."""
        days, before = self.days or set(), date - dt.timedelta(days=1)
        if date.day not in days:
            is_last = _LAST in days and date.day == _length(date)
            return is_last and (max(days) < date.day or self._is_day(before))
        end = date - dt.timedelta(days=date.day)
        lands_on = min((day for day in days if day > end.day), default=0) - end.day
        if date.day >= lands_on or end.month not in self.months:
            return True
        return self._is_day(before) or (date.day > 1 and self._names(before))

    def can_run(self) -> bool:
        """Prefect fails where the days of the month never come, whatever the weekdays say."""
        if self.days is None:
            return True
        alone = replace(self, weekdays=None)
        return any(alone.dates_back_from(dt.date(2050, 1, 1)))


def _length(date: dt.date) -> int:
    return calendar.monthrange(date.year, date.month)[1]


@cache
def parse(expression: str) -> Cron:
    """Raises ValueError, with the reason, for an expression that Prefect cannot run."""
    minute, hour, day, month, weekday = expression.lower().split()
    day, weekday = ("*" if text == "?" else text for text in (day, weekday))
    plain, nth_weekdays = _read_weekdays(weekday)
    hours, minutes = sorted(_HOUR.read(hour)), sorted(_MINUTE.read(minute))
    cron = Cron(
        times=[dt.time(each, past) for each in hours for past in minutes],
        months=_MONTH.read(month),
        days=_limit(_DAY, _DAY.read(day), day, weekday),
        weekdays=_limit(_WEEKDAY, plain, weekday, day),
        nth_weekdays=nth_weekdays,
    )
    if not cron.can_run():
        raise ValueError("its day of the month never comes")
    return cron


def _read_weekdays(text: str) -> tuple[set[int], set[tuple[int, int]]]:
    plain: set[int] = set()
    nth: set[tuple[int, int]] = set()
    for term in text.split(","):
        if match := re.fullmatch("([^/]+)#0*([1-5])", term):
            nth |= {(each, int(match[2])) for each in _WEEKDAY.values(match[1])}
        elif match := re.fullmatch("l([0-9]+)", term):
            nth.add((_WEEKDAY.number(match[1]), _LAST))
        elif match := re.fullmatch("([0-7])l", term):
            raise ValueError(f"the last such day of a month is L{match[1]}, not {match[1]}L")
        else:
            plain.update(_WEEKDAY.values(term))
    named = {weekday for weekday, _ in nth}
    if nth and plain - named and len(plain | named) < len(_WEEKDAY.whole):
        raise ValueError("plain days of the week cannot be listed with ones that have # or L")
    return plain, nth


def _limit(field: _Field, values: set[int], own: str, other: str) -> set[int] | None:
    """A field that lists every day is a star, but only if the other field of days has a star."""
    is_star = "*" in own.split(",") or (len(values) == len(field.whole) and "*" in other)
    return None if is_star else values
