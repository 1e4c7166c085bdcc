"""Prices that prove how many targets any table can cover."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from recsub.choose.graph import Graph
from recsub.choose.negotiate import FORCED, Market, negotiate, open_market
from recsub.choose.tables import cutoffs, top_links
from recsub.kernel import Floats, Singles, kernel

SWEEPS = 40
FIRST_STEP, LAST_STEP = 0.1, 0.002
# A gap that is not worth further sweeps.
SMALL_GAP = 0.0005


class Certificate(NamedTuple):
    prices: Floats
    score_price: float
    # What they prove, leaving out the targets that pins cover.
    bound: float


def is_near(covered: int, proven: float) -> bool:
    return proven - covered < max(1, SMALL_GAP * covered)


def tight_prices(graph: Graph, market: Market, min_inbound: int, covered: int) -> Floats:
    """The best prices found, from a market that has settled and a cover that it led to."""
    # The certificate knows only how many links a target needs, not their visits or their scores.
    graph = graph._replace(need_visits=np.zeros(len(graph.need)))
    flat = np.ones(len(graph.slots))
    tries = [0 * flat, flat / min_inbound, *_rounded(market.price, min_inbound)]
    prices, proven = _best(graph, tries)
    if is_near(covered, proven):
        return prices
    no_gain = np.where(abs(market.gain) == FORCED, market.gain, np.float32(0))
    market = open_market(graph, no_gain, market.linked, market.price)
    negotiate(graph, market, FIRST_STEP / min_inbound, LAST_STEP / min_inbound, SWEEPS)
    return _best(graph, [prices, *_rounded(market.price, min_inbound)])[0]


def bound(graph: Graph, prices: Floats) -> float:
    """What the prices prove, leaving out the targets that pins cover."""
    lowest = np.empty(graph.need.max(initial=0) + 1)
    return float((graph.slots * prices).sum() + _surplus(graph, prices[graph.source], lowest))


def under_limit(
    graph: Graph, score: Floats, least: float, score_price: float, premiums: Singles
) -> Certificate:
    """For tables that score `least` or more, from a market in which score has this price.

    A page's price is at least what its last top link is worth. So the candidates that the graph
    leaves out, which all score less, add nothing to the bound.
    """
    cutoff = cutoffs(graph, top_links(graph, score), score)
    roomy, full = graph.slots == np.diff(graph.page_first), graph.slots == 0
    prices = score_price * np.where(full, 0, cutoff) + np.where(roomy, 0, premiums.clip(0))
    # A slot that stays empty is worth nothing, and one that is not there must tempt no target.
    prices[graph.slots < graph.free_slots] = 0
    prices[graph.free_slots == 0] = 1 + score_price * score.max(initial=0)
    prices = prices.clip(0)
    profit = score_price * score - prices[graph.source]
    lowest = np.empty(graph.need.max(initial=0) + 1)
    worth = (graph.slots * prices).sum() + profit.clip(0).sum() - score_price * least
    return Certificate(prices, score_price, worth + _surplus(graph, (-profit).clip(0), lowest))


def _rounded(prices: Singles, min_inbound: int) -> list[Floats]:
    """The best prices are mostly simple fractions, so rounding takes the noise out of near ones."""
    exact = np.clip(prices.astype(np.float64), 0, 1)
    return [
        exact,
        *(np.round(exact * min_inbound * parts) / (min_inbound * parts) for parts in (1, 2, 6)),
    ]


def _best(graph: Graph, tries: Iterable[Floats]) -> tuple[Floats, float]:
    # A page with a slot for each of its edges is best left free. One with no slot costs nothing.
    roomy, full = graph.slots == np.diff(graph.page_first), graph.slots == 0
    settled = (np.where(roomy, 0.0, np.where(full, 1.0, prices)) for prices in tries)
    return min(((prices, bound(graph, prices)) for prices in settled), key=lambda pair: pair[1])


@kernel
def _surplus(graph: Graph, edge_prices: Floats, lowest: Floats) -> float:
    """The sum over targets of max(0, 1 - their `need` lowest prices), which `lowest` collects."""
    total = 0.0
    for target, need in enumerate(graph.need):
        if not need:
            continue
        size = 0
        for price in edge_prices[graph.first[target] : graph.first[target + 1]]:
            place = size
            while place and lowest[place - 1] > price:
                lowest[place] = lowest[place - 1]
                place -= 1
            lowest[place] = price
            size = min(size + 1, need)
        left = 1.0
        for price in lowest[:need]:
            left -= price
        total += max(0.0, left)
    return total
