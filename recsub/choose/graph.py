"""The edges in memory, as integer arrays in an order that does not depend on the file's."""

from typing import NamedTuple

import numpy as np
import polars as pl

from recsub.choose.kernel import Flags, Floats, Ints, column, kernel
from recsub.choose.problem import Problem


class Graph(NamedTuple):
    """Targets are renumbered from 0, fewest candidates first. Edges go by target, then source."""

    # For each edge.
    source: Ints
    target: Ints
    # For each target. Its edges are first[t]:first[t + 1], and `name` is its number in the file.
    first: Ints
    name: Ints
    # Both are 0 for a target that no choice can affect: pins cover it, or nothing can.
    need: Ints
    need_visits: Floats
    # For each head page. Its edges are page_edges[page_first[u]:page_first[u + 1]].
    page_first: Ints
    page_edges: Ints
    page_targets: Ints
    # The links that it will show: its free slots, or its edges if they are fewer.
    slots: Ints
    visits: Floats


def load(problem: Problem) -> tuple[Graph, Floats, Flags]:
    """The graph, and each edge's `weight` and `kept`."""

    def read(name: str) -> np.ndarray:
        return column(pl.read_parquet(problem.edges, columns=[name], glob=False), name)

    source, names = read("source"), read("target")
    degree = np.bincount(names).astype(np.int32)
    name = group(degree, degree.max(initial=0) + 1)[1][np.count_nonzero(degree == 0) :]
    number = np.zeros(len(degree), np.int32)
    number[name] = np.arange(len(name))

    pages = len(problem.free_slots)
    by_source = group(source, pages)[1]
    first, order = group(number[names[by_source]], len(name))
    order = by_source[order]
    source = source[order]
    target = np.repeat(np.arange(len(name), dtype=np.int32), degree[name])
    page_first, page_edges = group(source, pages)

    need = read("need")[order[first[:-1]]]
    need[need > degree[name]] = 0
    need_visits = read("need_visits")[order[first[:-1]]] if problem.weighted else 0.0
    graph = Graph(
        source=source,
        target=target,
        first=first,
        name=name,
        need=need,
        need_visits=np.where(need > 0, need_visits, 0.0),
        page_first=page_first,
        page_edges=page_edges,
        page_targets=target[page_edges],
        slots=np.minimum(problem.free_slots, np.diff(page_first)).astype(np.int32),
        visits=np.array(problem.visits, np.float64),
    )
    return graph, read("weight")[order], read("kept")[order]


def loads(graph: Graph, linked: Flags) -> Ints:
    """How many links each head page has."""
    return np.bincount(graph.source[linked], minlength=len(graph.slots)).astype(np.int32)


def covered(graph: Graph, linked: Flags) -> Flags:
    """Which targets these links cover, among those that a choice can affect."""
    edges = np.flatnonzero(linked)
    target, targets = graph.target[edges], len(graph.need)
    enough = (graph.need > 0) & (np.bincount(target, minlength=targets) >= graph.need)
    if graph.need_visits.any():
        enough &= (
            np.bincount(target, graph.visits[graph.source[edges]], targets) >= graph.need_visits
        )
    return enough


def link_frame(graph: Graph, linked: Flags) -> pl.DataFrame:
    edges = np.flatnonzero(linked)
    return pl.DataFrame({"source": graph.source[edges], "target": graph.name[graph.target[edges]]})


def group(keys: Ints, count: int) -> tuple[Ints, Ints]:
    """A stable counting sort: the rows with key k are order[first[k]:first[k + 1]]."""
    first = np.zeros(count + 1, np.int32)
    np.cumsum(np.bincount(keys, minlength=count), out=first[1:])
    order = np.empty(len(keys), np.int32)
    _deal(keys, first.copy(), order)
    return first, order


@kernel
def _deal(keys: Ints, place: Ints, order: Ints) -> None:
    for row, key in enumerate(keys):
        order[place[key]] = row
        place[key] += 1
