"""The default algorithm: near-optimal coverage with a proof, then the most relevant such links.

Each round negotiates links and prices, repairs the links into a table, and keeps the better parts
of that table and of the best so far. Greedy's coverage is the floor. All effort is counted in
sweeps and edges, never in time. docs/method.md explains the steps.
"""

from dataclasses import replace

import numpy as np

from recsub.choose import greedy, stability
from recsub.choose.certificate import bound, tight_prices
from recsub.choose.demand import claims
from recsub.choose.graph import Graph, covered, link_frame, load
from recsub.choose.kernel import Flags, Floats
from recsub.choose.matching import match
from recsub.choose.problem import Choice, Problem
from recsub.choose.result import write_choice
from recsub.choose.rounds import INSISTING, OPENING, REOPENING, Rounds
from recsub.choose.tables import best_of_both, essential, filled

# A graph gets as many further rounds as it fits into this many edges.
ROUND_EDGES, MOST_ROUNDS = 500_000, 8


def choose(problem: Problem) -> Choice:
    graph, weight, kept = load(problem)
    rounds = Rounds(graph, stability.scores(weight, kept, problem.stability), problem.min_inbound)
    bonus, table = 0.0, rounds.run(OPENING)
    has_history = bool((kept & (graph.slots > 0)[graph.source]).any())
    if has_history:
        bonus, table = stability.fit_bonus(rounds, table, weight, kept, problem.stability)
    table = _improve(rounds, table)
    if graph.need.max(initial=0) <= 1 and not graph.need_visits.any():
        table, prices = _maximum_matching(graph, essential(graph, table))
    else:
        table = _at_least(rounds, table, _greedy(graph, kept, problem))
        prices = tight_prices(
            graph, rounds.market, problem.min_inbound, covered(graph, table).sum()
        )
        if has_history:
            table = stability.spare_links(graph, table, rounds.weight, kept, bound(graph, prices))
    choice = write_choice(problem, "refined", [link_frame(graph, essential(graph, table))], prices)
    return replace(choice, bonus=bonus)


def _improve(rounds: Rounds, table: Flags) -> Flags:
    """Small graphs get further rounds, as a single target is a larger share of their coverage."""
    graph, weight = rounds.graph, rounds.weight
    count = min(MOST_ROUNDS, ROUND_EDGES // max(1, len(weight)))
    for _ in range(count):
        table = best_of_both(graph, table, rounds.run(REOPENING), weight)
    return best_of_both(graph, table, rounds.relink(table), weight) if count else table


def _at_least(rounds: Rounds, table: Flags, floor: Flags) -> Flags:
    """Covers as much as `floor`. Its links ignore the scores, so they are the last resort."""
    graph, weight = rounds.graph, rounds.weight
    least = covered(graph, floor).sum()
    if covered(graph, table).sum() < least:
        table = best_of_both(graph, table, rounds.run(INSISTING), weight)
    if covered(graph, table).sum() < least:
        table = best_of_both(graph, table, filled(graph, floor, weight), weight)
        table = best_of_both(graph, table, rounds.relink(table), weight)
    return table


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


def _maximum_matching(graph: Graph, links: Flags) -> tuple[Flags, Floats]:
    """Where one link covers a target: an optimal cover grown from `links`, and its proof."""
    start = np.flatnonzero(links).astype(np.int32)
    edges, cut = match(
        graph.first, graph.source, graph.slots, graph.need > 0, start, 2 * len(links)
    )
    matched = np.zeros(len(links), np.bool_)
    matched[edges] = True
    return matched, cut.astype(np.float64)
