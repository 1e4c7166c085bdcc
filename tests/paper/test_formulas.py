import math

import pytest
from scipy.stats import binom, poisson

from recsub.paper import formulas


@pytest.mark.parametrize("a", [1, 2, 5])
@pytest.mark.parametrize("ck", [0.3, 2, 4.5, 12])
def test_theorem_1_is_the_papers_expression_and_below_the_exact_share(ck, a):
    tail = 1000
    printed = 1 - math.exp(-ck + (a - 1) / tail) * (ck**a - 1) / (ck - 1)
    bound = formulas.sampling_lower_bound(ck, a, tail)
    assert bound == pytest.approx(max(0, printed))
    assert bound <= binom.sf(a - 1, round(ck * tail), 1 / tail)
    assert formulas.sampling_limit(ck, a) == pytest.approx(poisson.sf(a - 1, ck))


def test_theorem_1_has_a_value_at_ck_1():
    assert formulas.sampling_lower_bound(1, 2) == pytest.approx(1 - 2 / math.e)


def test_large_settings_do_not_overflow():
    assert formulas.sampling_lower_bound(1000, 1000) == 0
    assert formulas.sampling_limit(1000, 1000) == pytest.approx(poisson.sf(999, 1000))
    assert formulas.greedy_lower_bound(1000, 10**6, 0.5, 1, 1000) == 0


def test_the_prediction_counts_pages():
    assert formulas.sampling_prediction(250, 1000, 4, 1) == pytest.approx(632.12, abs=0.01)


def test_theorem_2_is_worst_at_ck_1():
    worst = min((step / 10 for step in range(1, 60)), key=formulas.sampling_ratio)
    assert worst == 1
    assert formulas.sampling_ratio(1) == pytest.approx(1 - 1 / math.e)
    assert formulas.sampling_ratio(0.1) == pytest.approx(0.95, abs=0.002)
    assert formulas.sampling_ratio(3) == pytest.approx(0.95, abs=0.002)


def test_figure_3():
    by_theorem = [round(formulas.required_ck(a), 2) for a in range(1, 6)]
    exact = [round(formulas.required_ck(a, 0.95, formulas.sampling_limit), 2) for a in range(1, 6)]
    assert by_theorem == [3.00, 4.74, 7.05, 10.01, 13.48]
    assert exact == [3.00, 4.74, 6.30, 7.75, 9.15]


@pytest.mark.parametrize(("p", "c", "a"), [(0.02, 4, 1), (0.03, 10, 2), (0.05, 12, 3)])
def test_theorem_6_is_the_papers_sum(p, c, a):
    head, tail = 500, 1500
    series = sum((1 - p) ** (head - i * a / c) for i in range(tail))
    printed = tail - a * (head * p) ** (a - 1) / (1 - p) ** a * series
    assert 0 < printed < tail
    assert formulas.greedy_lower_bound(head, tail, p, c, a) == pytest.approx(printed)


def test_theorem_6_refuses_a_graph_that_is_too_sparse():
    with pytest.raises(ValueError, match="Theorem 6 needs"):
        formulas.greedy_lower_bound(100, 400, 0.001, 4, 1)
