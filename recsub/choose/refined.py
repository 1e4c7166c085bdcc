"""The default algorithm: near-optimal coverage with a proof, then the best such links.

Each round negotiates links and prices, repairs the links into a table, and keeps the better parts
of that table and of the best so far. Greedy's coverage is the floor. All effort is counted in
sweeps and edges, never in time. docs/method.md explains the steps.
"""

import numpy as np

from recsub.choose import greedy
from recsub.choose.auction import best_links
from recsub.choose.certificate import Certificate, bound, is_near, tight_prices
from recsub.choose.crossing import best_of_both
from recsub.choose.demand import claims
from recsub.choose.graph import Graph, covered, link_frame, load
from recsub.choose.matching import match
from recsub.choose.problem import Choice, Problem
from recsub.choose.result import write_choice
from recsub.choose.rounds import BRIEF, INSISTING, OPENING, REOPENING, Rounds
from recsub.choose.score_limit import affordable, within_limit
from recsub.choose.tables import essential, filled, tidied, top_links
from recsub.kernel import Flags, Floats

# A graph gets as many further rounds as it fits into this many edges.
ROUND_EDGES, MOST_ROUNDS = 500_000, 8
# Rounds that heed the scores less and less, while a gap to the bound is left.
PLAINER_ROUNDS = 2


def choose(problem: Problem) -> Choice:
    """The previous release comes in last, and only where it costs no coverage."""
    graph, score, kept = load(problem)
    rounds = Rounds(graph, score, problem.min_inbound)
    table, proof = _widest(rounds, problem)
    table, links = _relinked(rounds, table)
    least = -np.inf if problem.least_score is None else problem.least_score
    if limited := score[table].sum() < least:
        table, proof = within_limit(graph, score, least, problem.min_inbound, table, proof)
        table, links = tidied(graph, table, score, rounds.top)
    if problem.stability and kept.any():
        fresh, weight = table, problem.weights(score, kept)
        table = _yesterday(graph, kept, weight)
        if not limited:
            table, links = _steady(rounds, table, fresh, weight)
        if limited or score[table].sum() < least:
            table = affordable(graph, fresh, table, weight, score, least)
            links = essential(graph, table, kept)
    return write_choice(
        problem,
        "refined",
        [link_frame(graph, links)],
        proof.prices,
        fill=[link_frame(graph, table & ~links)],
        score_price=proof.score_price,
    )


def _steady(rounds: Rounds, yesterday: Flags, fresh: Flags, weight: Floats) -> tuple[Flags, Flags]:
    """The heaviest table found that covers as much as `fresh`, whose links are the last resort."""
    graph = rounds.graph
    rounds.reweigh(weight)
    table = _improve(rounds, best_of_both(graph, yesterday, rounds.run(REOPENING), weight))
    table = _widen(rounds, table, covered(graph, fresh).sum())
    return _relinked(rounds, best_of_both(graph, table, fresh, weight))


def _widest(rounds: Rounds, problem: Problem) -> tuple[Flags, Certificate]:
    """The table that covers the most, whatever that costs."""
    graph = rounds.graph
    floor = _greedy(graph, problem)
    roomy = is_near(covered(graph, floor).sum(), int(np.count_nonzero(graph.need)))
    table = _improve(rounds, rounds.run(BRIEF if roomy else OPENING))
    if graph.need.max(initial=0) <= 1 and not graph.need_visits.any():
        matched, prices = _maximum_matching(graph, essential(graph, table, table))
        table = best_of_both(graph, table, filled(graph, matched, rounds.weight), rounds.weight)
        return table, Certificate(prices, 0.0, bound(graph, prices))
    table = _at_least(rounds, table, floor)
    prices = tight_prices(graph, rounds.market, problem.min_inbound, covered(graph, table).sum())
    most = bound(graph, prices)
    return _widen(rounds, table, most), Certificate(prices, 0.0, most)


def _widen(rounds: Rounds, table: Flags, goal: float) -> Flags:
    for _ in range(PLAINER_ROUNDS):
        if is_near(covered(rounds.graph, table).sum(), goal):
            break
        rounds.heed_weights_less()
        table = best_of_both(rounds.graph, table, rounds.run(REOPENING), rounds.weight)
    return table


def _improve(rounds: Rounds, table: Flags) -> Flags:
    """Small graphs get further rounds, as a single target is a larger share of their coverage."""
    graph, weight = rounds.graph, rounds.weight
    count = min(MOST_ROUNDS, ROUND_EDGES // max(1, len(weight)))
    for _ in range(count):
        table = best_of_both(graph, table, rounds.run(REOPENING), weight)
    return table


def _relinked(rounds: Rounds, table: Flags) -> tuple[Flags, Flags]:
    """The best links for the targets that the table covers, and the essential ones among them."""
    graph, weight, top = rounds.graph, rounds.weight, rounds.top
    best = best_of_both(graph, table, best_links(graph, table, weight, top), weight)
    return tidied(graph, best, weight, top)


def _at_least(rounds: Rounds, table: Flags, floor: Flags) -> Flags:
    """Covers as much as `floor`. Its links ignore the scores, so they are the last resort."""
    graph, weight = rounds.graph, rounds.weight
    least = covered(graph, floor).sum()
    if covered(graph, table).sum() < least:
        table = best_of_both(graph, table, rounds.run(INSISTING), weight)
    if covered(graph, table).sum() < least:
        table = best_of_both(graph, table, filled(graph, floor, weight), weight)
    return table


def _greedy(graph: Graph, problem: Problem) -> Flags:
    """The links of greedy when it seeks coverage alone: the graph has its order of targets."""
    usable = np.flatnonzero(graph.need[graph.target])
    source, target = graph.source[usable], graph.target[usable]
    candidates, need = np.diff(graph.first)[target], graph.need[target]
    edges = greedy.Edges(
        source=source,
        kept=np.zeros(len(usable), np.bool_),
        loss=np.zeros(len(usable), np.float32),
        candidates=candidates,
        need=need,
        need_visits=graph.need_visits[target],
        claim=claims(need, candidates),
    )
    demand = np.zeros(len(graph.slots), np.int64)
    np.add.at(demand, source, edges.claim)
    linked = np.zeros(len(graph.source), np.bool_)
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


def _yesterday(graph: Graph, kept: Flags, weight: Floats) -> Flags:
    """The full table that keeps as many links as today's slots hold."""
    survivors = kept & top_links(graph, np.where(kept, weight, -np.inf))
    return filled(graph, survivors, weight)
