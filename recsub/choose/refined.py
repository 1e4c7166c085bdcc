"""The default algorithm: near-optimal coverage with a proof, then the most relevant such links.

It starts from greedy's table. Each round negotiates links and prices, repairs the links into a
table, and keeps the better parts of that table and of the best so far. All effort is counted in
sweeps and edges, never in time. docs/method.md explains the steps.
"""

import numpy as np

from recsub.choose import greedy
from recsub.choose.certificate import tight_prices
from recsub.choose.demand import claims
from recsub.choose.graph import Graph, covered, link_frame, load
from recsub.choose.kernel import Flags, Floats, Singles
from recsub.choose.matching import match
from recsub.choose.negotiate import Market, negotiate, open_market
from recsub.choose.problem import Choice, Problem
from recsub.choose.repair import repair
from recsub.choose.result import write_choice
from recsub.choose.tables import best_of_both, essential, filled

# In units of 1/a, a link's share of its target's reward: the gain of a link that is one typical
# difference above its page's cut-off, the largest gain, and the steps of a negotiation.
TYPICAL_GAIN, LARGEST_GAIN = 0.04, 0.4
FIRST_STEP, REOPENING_STEP, LAST_STEP = 0.6, 0.15, 0.002
FIRST_SWEEPS, LATER_SWEEPS = 100, 60
# A graph gets as many further rounds as it fits into this many edges.
ROUND_EDGES, MOST_ROUNDS = 400_000, 8
# The edges that a repair's searches may visit, for each edge of the graph.
SEARCH_WORK = 10
# The gain of an edge whose page has no choice. No price or reward outweighs it.
FORCED = 2.0


def choose(problem: Problem) -> Choice:
    graph, weight, kept = load(problem)
    unit = 1 / problem.min_inbound
    top = filled(graph, np.zeros(len(weight), np.bool_), weight)
    market = open_market(
        graph, _gains(graph, weight, top, unit), top, np.zeros(len(graph.slots), np.float32)
    )
    table = filled(graph, _greedy(graph, kept, problem), weight)

    negotiate(graph, market, FIRST_STEP * unit, LAST_STEP * unit, FIRST_SWEEPS)
    table = best_of_both(graph, table, _table(graph, market, weight, unit), weight)
    for _ in range(min(MOST_ROUNDS, ROUND_EDGES // max(1, len(weight)))):
        negotiate(graph, market, REOPENING_STEP * unit, LAST_STEP * unit, LATER_SWEEPS)
        table = best_of_both(graph, table, _table(graph, market, weight, unit), weight)

    links = essential(graph, table)
    if graph.need.max(initial=0) <= 1 and not graph.need_visits.any():
        links, prices = _maximum_matching(graph, links)
    else:
        prices = tight_prices(graph, market, problem.min_inbound, int(covered(graph, links).sum()))
    return write_choice(problem, "refined", [link_frame(graph, links)], prices)


def _gains(graph: Graph, weight: Floats, top: Flags, unit: float) -> Singles:
    """Each edge's weight over that of its page's last top link, small beside a target's reward."""
    cutoff = np.full(len(graph.slots), np.inf)
    np.minimum.at(cutoff, graph.source[top], weight[top])
    contested = ((graph.slots > 0) & (graph.slots < np.diff(graph.page_first)))[graph.source]
    lead = weight[contested] - cutoff[graph.source[contested]]
    gain = np.where(top, np.float32(FORCED), np.float32(-FORCED))
    gain[contested] = unit * np.clip(
        lead / _typical(lead) * TYPICAL_GAIN, -LARGEST_GAIN, LARGEST_GAIN
    )
    return gain


def _typical(differences: Floats) -> float:
    """Their mean size. The largest hundredth is capped, or a few outliers would drown the rest."""
    sizes = np.abs(differences)
    if not sizes.any():
        return 1.0
    return float(np.minimum(sizes, np.quantile(sizes[sizes > 0], 0.99, method="lower")).mean())


def _greedy(graph: Graph, kept: Flags, problem: Problem) -> Flags:
    """The links of streaming greedy: the graph has its targets in the same order."""
    usable = np.flatnonzero(graph.need[graph.target])
    source, target = graph.source[usable], graph.target[usable]
    candidates, need = np.diff(graph.first)[target], graph.need[target]
    edges = greedy.Edges(
        source, kept[usable], candidates, need, graph.need_visits[target], claims(need, candidates)
    )
    demand = np.zeros(len(graph.slots), np.int64)
    np.add.at(demand, source, edges.claim)
    linked = np.zeros(len(kept), np.bool_)
    linked[usable] = greedy.take(
        edges, greedy.Pages(np.array(problem.free_slots, np.int32), demand, graph.visits)
    )
    return linked


def _table(graph: Graph, market: Market, weight: Floats, unit: float) -> Flags:
    value = market.gain - market.price[graph.source]
    work = SEARCH_WORK * len(weight) + 1_000_000
    return filled(
        graph,
        repair(graph, market.linked, value, market.margin, LAST_STEP * unit / 2, work),
        weight,
    )


def _maximum_matching(graph: Graph, links: Flags) -> tuple[Flags, Floats]:
    """Where one link covers a target: an optimal cover grown from `links`, and prices that meet it."""
    start = np.flatnonzero(links).astype(np.int32)
    edges, cut = match(
        graph.first, graph.source, graph.slots, graph.need > 0, start, 2 * len(links)
    )
    matched = np.zeros(len(links), np.bool_)
    matched[edges] = True
    return matched, cut.astype(np.float64)
