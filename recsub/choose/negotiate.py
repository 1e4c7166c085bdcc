"""Finds links and prices together, by letting targets bid for the pages' slots.

Covering a target is worth 1, and a link is worth its small `gain`. In each sweep every target takes
the links that pay at the current prices, whether or not their pages have room. A page's price
rises one step with each link it gains, falls with each that it loses, and drifts further while it
has too many or too few. The step shrinks from sweep to sweep. This is coordinate descent on an
augmented Lagrangian: it ends with few pages overloaded, and with prices near the best dual ones.
"""

from typing import NamedTuple

import numpy as np

from recsub.choose.graph import Graph, loads
from recsub.kernel import Flags, Ints, Singles, inline, kernel, prefetch

# The share of a step by which a price drifts in one sweep, for each link too many or too few.
# From about 1, prices oscillate.
DRIFT = 0.35
# The gain of an edge whose page has no choice. No price or reward outweighs it.
FORCED = 2.0
# Marks a link that does not pay by itself, but is part of the cheapest way to cover its target.
PICKED = 2.0**30
BLOCK = 256


class Market(NamedTuple):
    # For each edge.
    gain: Singles
    linked: Flags
    # For each page: its price, the price that its targets last heard, and its links over its slots.
    price: Singles
    announced: Singles
    excess: Ints
    # For each target: the 1 that covering it is worth, less the cost of the cheapest way.
    margin: Singles
    # How far prices may still move against a target before it has to choose again.
    slack: Singles
    # The values of one target's edges.
    values: Singles
    # The targets of one block that have no slack.
    awake: Ints


def open_market(graph: Graph, gain: Singles, linked: Flags, price: Singles) -> Market:
    targets = len(graph.need)
    return Market(
        gain=gain,
        linked=linked.copy(),
        price=price.copy(),
        announced=price.copy(),
        excess=loads(graph, linked) - graph.slots,
        margin=np.zeros(targets, np.float32),
        slack=np.zeros(targets, np.float32),
        values=np.empty(len(price), np.float32),
        awake=np.empty(BLOCK, np.int32),
    )


def negotiate(
    graph: Graph, market: Market, first_step: float, last_step: float, sweeps: int
) -> None:
    market.slack[:] = 0
    previous = first_step
    for step in np.geomspace(first_step, last_step, sweeps):
        # A smaller step holds each link less firmly.
        market.slack[:] -= np.float32(previous - step)
        _sweep(graph, market, np.float32(step))
        _drift(graph, market, np.float32(step))
        previous = step


@kernel
def _sweep(graph: Graph, market: Market, step: np.float32) -> None:
    """Lets each target without slack choose again.

    The prices of a block of targets are fetched together, and not one cache miss at a time.
    """
    for block in range(0, len(graph.need), BLOCK):
        count = 0
        for target in range(block, min(block + BLOCK, len(graph.need))):
            market.awake[count] = target
            count += market.slack[target] <= 0
        for target in market.awake[:count]:
            for page in graph.source[graph.first[target] : graph.first[target + 1]]:
                prefetch(market.price, page)
        for target in market.awake[:count]:
            _bid(graph, market, target, step)


@inline
def _bid(graph: Graph, market: Market, target: int, step: np.float32) -> None:
    """The target takes its best links. A link must gain half a step to change."""
    hold = step / np.float32(2)
    first = graph.first[target]
    values = market.values[: graph.first[target + 1] - first]
    missing = graph.need[target] + 0
    for place in range(len(values)):
        edge = first + place
        value = market.gain[edge] - market.price[graph.source[edge]]
        values[place] = value + (hold if market.linked[edge] else -hold)
        missing -= values[place] > 0
    if graph.need_visits[target] > 0:
        cost, dearest = _pick_visits(graph, target, values, missing, hold), 0.0
    else:
        cost, dearest = _pick(values, missing)
    margin = 1 - cost
    slack = abs(margin) if cost > 0 else PICKED
    for place, value in enumerate(values):
        wanted = value > 0
        if value == PICKED:
            wanted = margin > 0
        else:
            slack = min(slack, abs(value) - (dearest if margin > 0 and not wanted else 0))
        if wanted != market.linked[first + place]:
            market.linked[first + place] = wanted
            page = graph.source[first + place]
            market.excess[page] += 1 if wanted else -1
            market.price[page] += step if wanted else -step
    market.margin[target] = margin
    # With visits to collect, the slack is only a guess, so it is kept short.
    market.slack[target] = hold if graph.need_visits[target] > 0 and slack > hold else slack


@inline
def _pick(values: Singles, missing: int) -> tuple[float, float]:
    """Marks the cheapest links that do not pay. Returns their cost, and that of the dearest."""
    cost, dearest = 0.0, 0.0
    for _ in range(missing):
        best, dearest = 0, PICKED
        for place, value in enumerate(values):
            if 0 <= -value < dearest:
                best, dearest = place, -value
        values[best] = PICKED
        cost += dearest
    return cost, dearest


@inline
def _pick_visits(
    graph: Graph, target: int, values: Singles, missing: int, hold: np.float32
) -> float:
    """Marks links that also bring the visits: each time, the most progress for the cost."""
    source = graph.source[graph.first[target] :]
    lacking, cost = graph.need_visits[target], 0.0
    for place, value in enumerate(values):
        lacking -= graph.visits[source[place]] if value > 0 else 0.0
    while missing > 0 or lacking > 0:
        best, least = -1, np.inf
        for place, value in enumerate(values):
            progress = min(1.0, graph.visits[source[place]] / lacking) if lacking > 0 else 1.0
            if missing > 1:
                progress = min(progress, 1 / missing)
            if value <= 0 and hold - value < least * progress:
                best, least = place, (hold - value) / progress
        if best < 0:
            return PICKED
        cost -= values[best]
        values[best] = PICKED
        missing -= 1
        lacking -= graph.visits[source[best]]
    return cost


@kernel
def _drift(graph: Graph, market: Market, step: np.float32) -> None:
    """Moves the price of each page that is not just full, and tells the targets that may react."""
    for page in range(len(market.price)):
        market.price[page] += DRIFT * step * max(-2, min(2, market.excess[page]))
        rise = market.price[page] - market.announced[page]
        if abs(rise) > step / 4:
            market.announced[page] = market.price[page]
            for row in range(graph.page_first[page], graph.page_first[page + 1]):
                against = market.linked[graph.page_edges[row]] == (rise > 0)
                market.slack[graph.page_targets[row]] -= abs(rise) * against
