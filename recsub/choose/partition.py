"""Algorithm 3 of the paper: c overlapping windows of the targets, and one matching in each.

A target has one copy for each link that it needs, in consecutive windows, and its edges are dealt
among its copies at random. docs/method.md lists the cases that the paper leaves open.
"""

import math
from dataclasses import replace

import numpy as np

from recsub.choose.demand import cheap_prices, count_demand
from recsub.choose.draw import draw
from recsub.choose.graph import Graph, group, link_frame, load
from recsub.choose.matching import match
from recsub.choose.problem import Choice, Problem
from recsub.choose.result import write_choice
from recsub.kernel import Flags, Ints


def choose(problem: Problem) -> Choice:
    graph, _, kept = load(replace(problem, rivals=None, rival_count=0))
    windows = problem.links_per_page
    first_window = _first_windows(problem, graph, kept)
    edges, copy = _deal(graph, first_window >= 0, kept, problem.seed)
    target = graph.target[edges]
    window = (first_window[target] + copy) % windows
    # A number for each copy of each target.
    node = (np.cumsum(graph.need) - graph.need)[target] + copy
    longest = min(math.ceil(2 * windows / problem.epsilon), 2 * len(edges))
    pages = np.arange(len(graph.slots))
    linked = np.zeros(len(kept), np.bool_)
    for index in range(windows):
        # A page with pins sits out as many windows, and not the same ones as its neighbour.
        slots = ((pages + index) % windows < problem.free_slots).astype(np.int32)
        inside = window == index
        linked[_match(graph, edges[inside], node[inside], slots, kept, longest)] = True
    prices = cheap_prices(problem, count_demand(problem))
    return write_choice(problem, "partition", [link_frame(graph, linked)], prices)


def _first_windows(problem: Problem, graph: Graph, kept: Flags) -> Ints:
    """Samples as many targets as the slots could cover, and spreads them evenly. Others get -1."""
    draws = draw(problem.seed, np.full_like(graph.name, 2**31 - 1), graph.name)
    lost = np.bincount(graph.target[kept], minlength=len(graph.need)) < graph.need
    order = np.lexsort((draws, lost))
    order = order[graph.need[order] > 0]
    sample = order[np.cumsum(graph.need[order]) <= problem.free_slots.sum()]
    # The low bits place a target, so that its place does not depend on how it was sampled.
    sample = sample[np.argsort(draws[sample] % 2**31, kind="stable")]
    first_window = np.full(len(graph.need), -1, np.int32)
    first_window[sample] = np.arange(len(sample)) * problem.links_per_page // max(1, len(sample))
    return first_window


def _deal(graph: Graph, sampled: Flags, kept: Flags, seed: int) -> tuple[Ints, Ints]:
    """The sampled targets' edges, yesterday's first, else shuffled, and each one's copy."""
    edges = np.flatnonzero(sampled[graph.target]).astype(np.int32)
    target = graph.target[edges]
    draws = draw(seed, graph.source[edges], graph.name[target]) >> 31
    key = target.astype(np.int64) << 32 | (~kept[edges]).astype(np.int64) << 31 | draws
    copy = (edges - graph.first[target]) % graph.need[target]
    return edges[np.argsort(key, kind="stable")], copy


def _match(graph: Graph, edges: Ints, node: Ints, slots: Ints, kept: Flags, longest: int) -> Ints:
    """One window's matching. It starts from yesterday's links."""
    nodes, dense = np.unique(node, return_inverse=True)
    first, order = group(dense.astype(np.int32), len(nodes))
    edges = edges[order]
    start = first[:-1][kept[edges[first[:-1]]]]
    wanted = np.ones(len(nodes), np.bool_)
    return edges[match(first, graph.source[edges], slots, wanted, start, longest)[0]]
