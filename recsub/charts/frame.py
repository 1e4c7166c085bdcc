"""What every chart is made of: escaped tags, a caption, a legend and a grid."""

from collections.abc import Iterable, Sequence

from markupsafe import Markup, escape

from recsub.charts.axis import Scale

PLOT_HEIGHT = 190
# The widest digit of the tick font, in pixels.
_DIGIT = 7.5


def tag(name: str, /, *children: object, **attributes: object) -> Markup:
    """An element. Text is escaped, `class_` is `class`, and `text_anchor` is `text-anchor`."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{escape(value)}"'
        for key, value in attributes.items()
    )
    return Markup(f"<{name}{written}>{''.join(map(escape, children))}</{name}>")


def across(position: float) -> str:
    return f"{position:.2f}%"


def figure(title: str, note: str, keys: Sequence[tuple[Markup, str]], drawing: Markup) -> Markup:
    """`keys` pairs each series' swatch with its name."""
    caption = tag("figcaption", tag("b", title), " ", tag("span", note) if note else "")
    entries = [
        tag("li", tag("svg", swatch, width=28, height=12, aria_hidden="true"), name)
        for swatch, name in keys
    ]
    legend = tag("ul", *entries, class_="legend") if entries else ""
    return tag("figure", caption, legend, drawing, class_="chart")


def plot(
    title: str, marks: Iterable[Markup], x_ticks: Iterable[tuple[float, str]], x: str, y: Scale
) -> Markup:
    """Marks on a grid. The ticks hang outside the SVG, in a margin that the wrapper keeps free."""
    grid = []
    for tick in y.ticks:
        level = across(100 - y.at(tick))
        grid.append(tag("line", x2="100%", y1=level, y2=level, class_="rule"))
        grid.append(tag("text", y.axis.format(tick), x=-8, y=level, dy=4, class_="tick end"))
    for position, text in x_ticks:
        grid.append(tag("text", text, x=across(position), y="100%", dy=18, class_="tick middle"))
    grid.append(tag("line", x2="100%", y1="100%", y2="100%", class_="base"))
    drawing = tag(
        "svg", *grid, *marks, width="100%", height=PLOT_HEIGHT, role="img", aria_label=title
    )
    margin = 10 + _DIGIT * max((len(y.axis.format(tick)) for tick in y.ticks), default=0)
    return Markup().join(
        [
            tag("div", y.axis.label, class_="axis"),
            tag("div", drawing, class_="plot", style=f"padding-left:{margin:.0f}px"),
            tag("div", x, class_="axis under"),
        ]
    )
