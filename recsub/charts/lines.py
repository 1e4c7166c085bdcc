"""Line charts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from markupsafe import Markup

from recsub.charts.axis import Axis, Scale
from recsub.charts.frame import across, figure, plot, tag

# One per line style of page.css: circle, square, triangle, diamond, wedge and cross.
_MARKERS = (
    "M-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
    "M-3-3h6v6h-6z",
    "M0-4l4 7h-8z",
    "M0-4l4 4-4 4-4-4z",
    "M0 4l4-7h-8z",
    "M-3-3l6 6m0-6l-6 6",
)
_MOST_MARKERS = 16


@dataclass(frozen=True)
class Series:
    """A y of None leaves a gap. `style`, 0 to 5, keeps a look from chart to chart."""

    name: str
    points: Sequence[tuple[float, float | None]]
    markers: bool = True
    style: int | None = None


def lines(
    title: str,
    series: Sequence[Series],
    x: Axis,
    y: Axis,
    *,
    note: str = "",
    cuts: Mapping[str, float] | None = None,
) -> Markup:
    """`cuts` are labelled vertical rules, by their x."""
    points = [(px, py) for each in series for px, py in each.points]
    x_scale = x.fit(px for px, _ in points)
    y_scale = y.fit(py for _, py in points if py is not None)
    marks = [_cut(label, x_scale.at(at)) for label, at in (cuts or {}).items()]
    drawn, keys = [], []
    for index, each in enumerate(series):
        style = (index if each.style is None else each.style) % len(_MARKERS)
        drawn.append(_line(each, style, x_scale, y_scale))
        stroke = tag("path", d="M0 6h28", class_="stroke")
        marker = _marker(style, "14", "6") if each.markers else ""
        keys.append((tag("g", stroke, marker, class_=f"line{style}"), each.name))
    ticks = [(x_scale.at(tick), x.format(tick)) for tick in x_scale.ticks]
    # The first series matters most, so it is drawn last.
    drawing = plot(title, [*marks, *reversed(drawn)], ticks, x.label, y_scale)
    return figure(title, note, keys if len(keys) > 1 else [], drawing)


def _line(series: Series, style: int, x: Scale, y: Scale) -> Markup:
    placed = [
        (x.at(px), 100 - y.at(py))
        if py is not None and x.axis.shows(px) and y.axis.shows(py)
        else None
        for px, py in series.points
    ]
    runs = [list(filter(None, run)) for shown, run in groupby(placed, bool) if shown]
    path = "".join("M" + "L".join(f"{px:.2f} {py:.2f}" for px, py in run) for run in runs)
    stretched = tag(
        "svg",
        tag("path", d=path, class_="stroke"),
        viewBox="0 0 100 100",
        preserveAspectRatio="none",
    )
    stride = -(-len(placed) // _MOST_MARKERS)
    markers = [
        _marker(style, across(px), across(py))
        for run in runs
        if series.markers or len(run) == 1
        for px, py in run[::-stride]
    ]
    return tag("g", stretched, *markers, class_=f"line{style}")


def _marker(style: int, x: str, y: str) -> Markup:
    return tag("svg", tag("path", d=_MARKERS[style], class_="marker"), x=x, y=y)


def _cut(label: str, position: float) -> Markup:
    x, left = across(position), position > 55
    rule = tag("line", x1=x, x2=x, y2="100%", class_="cut")
    side = "note end" if left else "note"
    return rule + tag("text", label, x=x, dx=-6 if left else 6, y="100%", dy=-8, class_=side)


def sparkline(title: str, points: Sequence[tuple[float, float]]) -> Markup:
    """A trend the size of a word, from 0 up, so that a small change looks small."""
    days, values = zip(*points, strict=True)
    x = Axis(ticks=days).fit(days)
    y = Axis(low=0, ticks=[0]).fit(values)
    line = _line(Series(title, points, markers=False), 0, x, y)
    end = tag(
        "g", _marker(0, across(x.at(days[-1])), across(100 - y.at(values[-1]))), class_="line0"
    )
    base = tag("line", x2="100%", y1="100%", y2="100%", class_="rule")
    size = {"width": 120, "height": 30}
    return tag("svg", base, line, end, class_="spark", role="img", aria_label=title, **size)
