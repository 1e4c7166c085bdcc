import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from recsub.charts import Axis, Bar, Series, bars, columns, lines, percent
from tests.report.helpers import MARKUP


@pytest.mark.parametrize(
    ("share", "text"),
    [(0, "0%"), (1e-6, "<0.1%"), (0.8, "80%"), (0.1234, "12.3%"), (0.99999, "99.9%"), (1, "100%")],
)
def test_a_share_never_rounds_to_all_or_nothing(share, text):
    assert percent(share) == text


@given(st.lists(st.floats(-1e12, 1e12).map(lambda x: round(x, 6)), min_size=1), st.booleans())
def test_an_axis_holds_its_values_between_a_few_ticks(values, log):
    axis = Axis(log=log)
    scale = axis.fit(values)
    assert 2 <= len(scale.ticks) <= 9
    for value in filter(axis.shows, values):
        assert scale.low <= value <= scale.high


def test_marks_lie_where_their_values_say():
    points = [(1, 0), (10, 5), (100, None), (1000, 10), (0, 3), (1, math.nan)]
    chart = lines("", [Series("", points)], Axis(log=True), Axis())
    assert 'd="M0.00 100.00L33.33 50.00M100.00 0.00"' in chart
    chart = bars("", [Bar("a", 1), Bar("b", 3)], high=4)
    assert re.findall(r'width="([\d.]+)%" class="solid"', chart) == ["25.00", "75.00"]


def test_six_series_differ_without_colour():
    chart = lines("", [Series(str(n), [(0, n), (1, n)]) for n in range(6)], Axis(), Axis())
    assert len(set(re.findall(r'<path d="([^"]+)" class="marker"', chart))) == 6


def test_every_label_is_escaped():
    series, axis = [Series(MARKUP, [(0, 1)])] * 2, Axis(MARKUP)
    for chart in (
        lines(MARKUP, series, axis, axis, note=MARKUP, cuts={MARKUP: 0}),
        bars(MARKUP, [Bar(MARKUP, 1, MARKUP)], high=1, names=[MARKUP]),
        columns(MARKUP, [MARKUP], {MARKUP: [1]}, MARKUP, axis),
    ):
        assert "<img" not in chart and "&lt;img" in chart
