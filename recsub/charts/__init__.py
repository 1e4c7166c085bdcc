"""Inline SVG charts, and the self-contained page that holds them.

A chart places its marks by percentages and has no viewBox, so it stretches to any width while its
text keeps its size. Series differ in dash, marker or fill as well as in colour.
"""

from recsub.charts.axis import Axis, number, percent
from recsub.charts.bars import Bar, bars, columns
from recsub.charts.lines import Series, lines, sparkline
from recsub.charts.page import write_page

__all__ = [
    "Axis",
    "Bar",
    "Series",
    "bars",
    "columns",
    "lines",
    "number",
    "percent",
    "sparkline",
    "write_page",
]
