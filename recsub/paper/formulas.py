"""The formulas of Antikacioglu, Ravi and Sridhar, "Recommendation Subgraphs for Web Discovery".

c is the links per head page, a the links that a tail page needs, and k = |L|/|R|. So ck is the mean
number of links that a tail page gets.
"""

import math
from collections.abc import Callable


def estimate(head_pages: int, reachable: int, c: int, a: int) -> int:
    """The upper bound of Section 5.2. A reachable tail page has at least a candidates."""
    return min(head_pages * c // a, reachable)


def sampling_lower_bound(ck: float, a: int, tail_pages: float = math.inf) -> float:
    """Theorem 1: sampling is expected to cover at least this share of the tail.

    The paper's ((ck)^a - 1) / (ck - 1) is 0/0 at ck = 1, so this adds up the series instead. Where
    the theorem gives less than 0 it says nothing, and this gives 0.
    """
    if ck == 0:
        return 0.0
    exponents = (i * math.log(ck) - ck + (a - 1) / tail_pages for i in range(a))
    return max(0.0, 1 - sum(math.exp(min(0.0, exponent)) for exponent in exponents))


def sampling_limit(ck: float, a: int) -> float:
    """The share of a large tail that sampling covers: a page's links are Poisson with mean ck."""
    if ck == 0:
        return 0.0
    fewer = sum(math.exp(i * math.log(ck) - ck - math.lgamma(i + 1)) for i in range(a))
    return max(0.0, 1 - fewer)


def sampling_prediction(head_pages: int, tail_pages: int, c: int, a: int) -> float:
    """The tail pages that sampling covers, if the graph follows the fixed-degree model."""
    return tail_pages * sampling_limit(c * head_pages / tail_pages, a)


def sampling_ratio(ck: float) -> float:
    """Theorem 2 and Figure 2: for a = 1, sampling's expected share of the optimum, at least."""
    return -math.expm1(-ck) / min(ck, 1)


def required_ck(
    a: int, share: float = 0.95, coverage: Callable[[float, int], float] = sampling_lower_bound
) -> float:
    """Figure 3: the ck at which sampling's `coverage` reaches this share of the tail."""
    if not 0 < share < 1:
        raise ValueError(f"share must lie between 0 and 1, found {share}")
    low, high = 0.0, 1.0
    while coverage(high, a) < share:
        low, high = high, 2 * high
    while high - low > 1e-9 * high:
        middle = (low + high) / 2
        low, high = (middle, high) if coverage(middle, a) < share else (low, middle)
    return high


def greedy_worst_case(a: int) -> float:
    """Theorem 5: on any graph, greedy covers at least this share of the optimum."""
    return 1 / (a + 1)


def greedy_lower_bound(head_pages: int, tail_pages: int, p: float, c: int, a: int) -> float:
    """Theorem 6: on an Erdős-Rényi graph, greedy is expected to cover at least this many pages.

    Where the theorem gives less than 0 it says nothing, and this gives 0.
    """
    if not (head_pages * p >= 1 and p < 1):
        raise ValueError(f"Theorem 6 needs 1/|L| <= p < 1, found p = {p} and |L| = {head_pages}")
    # The sum is a geometric series. It is taken in logarithms, as its terms can be huge or tiny.
    decay = -math.log1p(-p)
    step = decay * a / c
    last_term = -decay * head_pages + step * (tail_pages - 1)
    series = last_term + math.log(math.expm1(-step * tail_pages) / math.expm1(-step))
    missed = math.log(a) + (a - 1) * math.log(head_pages * p) + a * decay + series
    return tail_pages - math.exp(missed) if missed < math.log(tail_pages) else 0.0
