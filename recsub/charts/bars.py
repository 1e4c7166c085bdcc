"""Bar charts: labelled rows, and columns over an axis."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from markupsafe import Markup

from recsub.charts.axis import Axis, number
from recsub.charts.frame import across, figure, plot, tag

Fill = Literal["solid", "hatched", "hollow"]
FILLS: tuple[Fill, ...] = ("solid", "hatched", "hollow")
_BAR, _THIN_BAR, _GAP = 22, 9, 2


@dataclass(frozen=True)
class Bar:
    """One value, or one per series. `text` replaces the values that are written beside it."""

    label: str
    value: float | Sequence[float]
    text: str = ""
    fill: Fill | None = None

    @property
    def values(self) -> Sequence[float]:
        return self.value if isinstance(self.value, Sequence) else [self.value]


def bars(
    title: str, rows: Sequence[Bar], *, high: float, names: Sequence[str] = (), note: str = ""
) -> Markup:
    """Horizontal bars from 0 to `high`, each under its label. `names` names up to three series."""
    drawn = [_row(row, high) for row in rows]
    return figure(title, note, _keys(names), tag("div", *drawn, class_="bars"))


def _row(row: Bar, high: float) -> Markup:
    """The label is HTML, which can wrap on a phone as SVG text cannot."""
    height = _BAR if len(row.values) == 1 else _THIN_BAR
    marks = []
    for index, (value, fill) in enumerate(zip(row.values, FILLS, strict=False)):
        size = {"y": index * (height + _GAP), "height": height}
        width = across(100 * min(max(value / high, 0), 1))
        marks.append(tag("rect", width="100%", class_="track", **size))
        marks.append(tag("rect", width=width, class_=row.fill or fill, **size))
    whole = len(row.values) * (height + _GAP)
    drawing = tag("svg", *marks, width="100%", height=whole, aria_hidden="true")
    text = row.text or " / ".join(map(number, row.values))
    return tag("div", tag("p", tag("span", row.label), " ", tag("b", text)), drawing)


def columns(
    title: str,
    labels: Sequence[str],
    series: Mapping[str, Sequence[float]],
    x: str,
    y: Axis,
    *,
    note: str = "",
    between: bool = False,
) -> Markup:
    """Up to three series side by side, a group per label.

    With `between` it is a histogram: the labels are the groups' edges, so there is one more.
    """
    scale = y.fit([0, *(value for values in series.values() for value in values)])
    group = 100 / max(len(labels) - between, 1)
    width = 0.76 * group / len(series)
    marks = []
    for offset, ((name, values), fill) in enumerate(zip(series.items(), FILLS, strict=False)):
        for index, value in enumerate(values):
            left, height = (index + 0.12) * group + offset * width, scale.at(value)
            place = {"x": left, "y": 100 - height, "width": 0.9 * width, "height": height}
            sizes = {key: across(size) for key, size in place.items()}
            marks.append(
                tag("rect", tag("title", f"{name}: {number(value)}"), class_=fill, **sizes)
            )
    stride = -(-len(labels) * (max(map(len, labels), default=0) + 1) // 36) or 1
    ticks = [((index + 0.5 * (not between)) * group, text) for index, text in enumerate(labels)]
    return figure(title, note, _keys(list(series)), plot(title, marks, ticks[::stride], x, scale))


def _keys(names: Sequence[str]) -> list[tuple[Markup, str]]:
    return [
        (tag("rect", width=28, height=12, class_=fill), name)
        for name, fill in zip(names, FILLS[: len(names)], strict=True)
    ]
