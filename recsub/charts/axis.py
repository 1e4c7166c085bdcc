"""Axes: their range, their ticks, and how numbers read."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass


def number(value: float) -> str:
    """Whole numbers in full, and others to three digits."""
    if abs(value) >= 1e15:
        return f"{value:.3g}"
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value + 0.0:.3g}"


def compact(value: float) -> str:
    """Short enough for a tick."""
    for size, suffix in ((1e9, "B"), (1e6, "M"), (1e3, "k")):
        if size <= abs(value) < 1e12:
            return f"{value / size:.4g}{suffix}"
    return f"{value + 0.0:.4g}"


def percent(share: float, *, aligned: bool = False) -> str:
    """To a tenth of a point. Nearly all never reads as 100%, nor a few as 0%.

    `aligned` keeps a final .0, for a column of figures.
    """
    if 0 < share < 0.001:
        return "<0.1%"
    tenths = round(min(share, 0.999) * 100 if share < 1 else share * 100, 1)
    return f"{tenths + 0.0:,.1f}".removesuffix("" if aligned else ".0") + "%"


@dataclass(frozen=True)
class Axis:
    """An end that is not given follows the data. A log axis leaves out what is not above 0."""

    label: str = ""
    log: bool = False
    low: float | None = None
    high: float | None = None
    format: Callable[[float], str] = compact
    ticks: Sequence[float] = ()
    whole: bool = False

    def shows(self, value: float | None) -> bool:
        return value is not None and math.isfinite(value) and (value > 0 or not self.log)

    def fit(self, values: Iterable[float]) -> "Scale":
        shown = [value for value in (*values, *self.ticks) if self.shows(value)] or [1.0]
        low = min(shown) if self.low is None else self.low
        high = max(shown) if self.high is None else self.high
        if high <= low:
            high = low * 10 if self.log else low + max(1.0, abs(low))
        if self.ticks:
            return Scale(self, low, high, self.ticks)
        ticks = _log_ticks(low, high) if self.log else _even_ticks(low, high, self.whole)
        low = min(low, ticks[0]) if self.low is None else low
        high = max(high, ticks[-1]) if self.high is None else high
        return Scale(self, low, high, [tick for tick in ticks if low <= tick <= high])


@dataclass(frozen=True)
class Scale:
    axis: Axis
    low: float
    high: float
    ticks: Sequence[float]

    def at(self, value: float) -> float:
        """Where a value lies, from 0 to 100. One beyond an end is drawn at that end."""
        value = min(max(value, self.low), self.high)
        if self.axis.log:
            return 100 * math.log(value / self.low) / math.log(self.high / self.low)
        return 100 * (value - self.low) / (self.high - self.low)


def round_step(least: float) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(size * power for size in (1, 2, 5, 10) if size * power >= least * (1 - 1e-9))


def _even_ticks(low: float, high: float, whole: bool) -> list[float]:
    step = max(round_step((high - low) / 5), float(whole))
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return [float(f"{index * step:.12g}") for index in range(first, last + 1)]


def _log_ticks(low: float, high: float) -> list[float]:
    first, last = math.floor(math.log10(low)), math.ceil(math.log10(high))
    if high / low <= 50:
        fine = [size * 10.0**power for power in range(first - 1, last + 1) for size in (1, 2, 5)]
        start = max(tick for tick in fine if tick <= low)
        end = min(tick for tick in fine if tick >= high)
        return [tick for tick in fine if start <= tick <= end]
    stride = math.ceil((last - first) / 6)
    return [10.0**power for power in range(first, last + stride, stride)]
