"""Steps on whole link tables: filling them, stripping them, and crossing two of them."""

import numpy as np

from recsub.choose.graph import Graph, covered, loads
from recsub.choose.kernel import Flags, Floats, Ints, Longs, kernel


def filled(graph: Graph, linked: Flags, weight: Floats) -> Flags:
    """The links, and in each page's spare slots its heaviest other edges."""
    table = linked.copy()
    spare = graph.slots - loads(graph, linked)
    best = np.empty(spare.max(initial=0) + 1, np.int32)
    # Gathering first is several times faster than a cache miss before each comparison.
    _fill(graph, np.where(linked, np.nan, weight)[graph.page_edges], spare, table, best)
    return table


def top_links(graph: Graph, weight: Floats) -> Flags:
    """Each page's heaviest edges, in all its slots."""
    return filled(graph, np.zeros(len(weight), np.bool_), weight)


def essential(graph: Graph, linked: Flags) -> Flags:
    """Only the links that coverage needs."""
    table = linked & covered(graph, linked)[graph.target]
    _strip(graph, table)
    return table


def best_of_both(graph: Graph, ours: Flags, theirs: Flags, weight: Floats) -> Flags:
    """A table that is at least as good as either: coverage first, then weight. Ties stay ours."""
    edges, group, coverage = differences(graph, ours, theirs)
    change = np.where(theirs[edges], weight[edges], -weight[edges])
    better = (coverage > 0) | ((coverage == 0) & (np.bincount(group, change, len(coverage)) > 0))
    table = ours.copy()
    table[edges[better[group]]] ^= True
    return table


def differences(graph: Graph, ours: Flags, theirs: Flags) -> tuple[Longs, Ints, Longs]:
    """The edges on which two tables differ, their groups, and how many more theirs covers in each.

    Groups share no page and no target, so each can be taken from either table.
    """
    edges = np.flatnonzero(ours != theirs)
    pages = len(graph.slots)
    root = np.arange(pages + len(graph.need), dtype=np.int32)
    _connect(graph.source[edges], graph.target[edges] + np.int32(pages), root)
    more_covered = covered(graph, theirs).astype(np.int8) - covered(graph, ours)
    coverage = np.bincount(root[pages:], more_covered, len(root)).astype(np.int64)
    return edges, root[graph.source[edges]], coverage


@kernel
def _fill(graph: Graph, weight: Floats, spare: Ints, linked: Flags, best: Ints) -> None:
    """`weight` goes by page, with NaN for links. `best[:size]` holds a page's heaviest so far."""
    for page in range(len(spare)):
        if spare[page] <= 0:
            continue
        size = 0
        for row in range(graph.page_first[page], graph.page_first[page + 1]):
            if np.isnan(weight[row]):
                continue
            place = size
            while place and weight[best[place - 1]] < weight[row]:
                best[place] = best[place - 1]
                place -= 1
            best[place] = row
            size = min(size + 1, spare[page])
        for row in best[:size]:
            linked[graph.page_edges[row]] = True


@kernel
def _strip(graph: Graph, linked: Flags) -> None:
    """Drops each target's links while it can do without them."""
    for target in range(len(graph.need)):
        edges = range(graph.first[target], graph.first[target + 1])
        spare_links, spare_visits = -graph.need[target], -graph.need_visits[target]
        for edge in edges:
            if linked[edge]:
                spare_links += 1
                spare_visits += graph.visits[graph.source[edge]]
        for edge in edges:
            visits = graph.visits[graph.source[edge]]
            if (
                linked[edge]
                and spare_links > 0
                and (graph.need_visits[target] == 0 or visits <= spare_visits)
            ):
                linked[edge] = False
                spare_links -= 1
                spare_visits -= visits


@kernel
def _connect(left: Ints, right: Ints, root: Ints) -> None:
    """Union-find. It ends with `root` naming the lowest node of each node's component."""
    for pair in range(len(left)):
        one, other = left[pair], right[pair]
        while root[one] != one:
            root[one] = root[root[one]]
            one = root[one]
        while root[other] != other:
            root[other] = root[root[other]]
            other = root[other]
        root[max(one, other)] = min(one, other)
    for node in range(len(root)):
        root[node] = root[root[node]]
