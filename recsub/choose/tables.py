"""Steps on one link table: filling it, and stripping it."""

import numpy as np

from recsub.choose.graph import Graph, covered, loads
from recsub.kernel import Flags, Floats, Ints, kernel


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


def cutoffs(graph: Graph, top: Flags, weight: Floats) -> Floats:
    """The weight of each page's last top link, or infinity if it has none."""
    cutoff = np.full(len(graph.slots), np.inf)
    np.minimum.at(cutoff, graph.source[top], weight[top])
    return cutoff


def leads(graph: Graph, top: Flags, weight: Floats) -> tuple[Floats, Flags]:
    """For the edges of pages that have a choice: each one's lead over its page's last top link."""
    contested = ((graph.slots > 0) & (graph.slots < np.diff(graph.page_first)))[graph.source]
    return weight[contested] - cutoffs(graph, top, weight)[graph.source[contested]], contested


def typical(differences: Floats) -> float:
    """Their mean size. The largest hundredth is capped, or a few outliers would drown the rest."""
    sizes = np.abs(differences[differences != 0])
    if not len(sizes):
        return 1.0
    cap = np.quantile(sizes[:: 1 + len(sizes) // 100_000], 0.99, method="lower")
    return float(np.minimum(sizes, cap).sum() / len(differences))


def essential(graph: Graph, linked: Flags, preferred: Flags) -> Flags:
    """Only the links that coverage needs. Where there is a choice, the `preferred` ones stay."""
    table = linked & covered(graph, linked)[graph.target]
    _strip(graph, table, ~preferred)
    _strip(graph, table, preferred)
    return table


def tidied(graph: Graph, table: Flags, weight: Floats, top: Flags) -> tuple[Flags, Flags]:
    """The table without any link that displaces a heavier one for nothing, and its essential ones.

    A link that returns can make another needless, so this repeats. Each pass only gains weight.
    """
    while True:
        links = essential(graph, table, top)
        before, table = table, filled(graph, links, weight)
        if np.array_equal(before, table):
            return table, links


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
def _strip(graph: Graph, linked: Flags, among: Flags) -> None:
    """Drops each target's links `among` these while it can do without them."""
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
                and among[edge]
                and spare_links > 0
                and (graph.need_visits[target] == 0 or visits <= spare_visits)
            ):
                linked[edge] = False
                spare_links -= 1
                spare_visits -= visits
