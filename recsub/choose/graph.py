"""The edges in memory, as integer arrays in an order that does not depend on the file's."""

from typing import NamedTuple

import numpy as np
import polars as pl

from recsub.choose.problem import Problem
from recsub.kernel import Flags, Floats, Ints, column, kernel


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
    # For each head page. Its edges are page_edges[page_first[u]:page_first[u + 1]], by name.
    page_first: Ints
    page_edges: Ints
    page_targets: Ints
    free_slots: Ints
    # The links that it will show: its free slots, or its edges if they are fewer.
    slots: Ints
    visits: Floats


def load(problem: Problem) -> tuple[Graph, Floats, Flags]:
    """The graph, and each edge's `score` and `kept`.

    Each rival gets a target of its own, which needs nothing, as no such link bears on another.
    """
    rivals = pl.read_parquet(
        problem.rivals or problem.edges, n_rows=problem.rival_count, glob=False
    )
    rivals = rivals.sort("source", "target").with_columns(need=0, need_visits=0.0)

    def read(name: str) -> np.ndarray:
        ours = column(pl.read_parquet(problem.edges, columns=[name], glob=False), name)
        return np.concatenate([ours, rivals[name].to_numpy()], dtype=ours.dtype)

    source, names = read("source"), read("target")
    name_count, keys = names.max(initial=0) + 1, names.copy()
    keys[problem.edge_count :] = name_count + np.arange(rivals.height)
    degree = np.bincount(keys).astype(np.int32)
    key = group(degree, degree.max(initial=0) + 1)[1][np.count_nonzero(degree == 0) :]
    number = np.zeros(len(degree), np.int32)
    number[key] = np.arange(len(key))

    pages = len(problem.free_slots)
    by_source = group(source, pages)[1]
    first, order = group(number[keys[by_source]], len(key))
    order = by_source[order]
    source, names = source[order], names[order]
    target = np.repeat(np.arange(len(key), dtype=np.int32), degree[key])
    by_name = group(names, name_count)[1]
    page_first, page_edges = group(source[by_name], pages)
    page_edges = by_name[page_edges]

    need = read("need")[order[first[:-1]]]
    need[need > degree[key]] = 0
    need_visits = read("need_visits")[order[first[:-1]]] if problem.weighted else 0.0
    graph = Graph(
        source=source,
        target=target,
        first=first,
        name=names[first[:-1]],
        need=need,
        need_visits=np.where(need > 0, need_visits, 0.0),
        page_first=page_first,
        page_edges=page_edges,
        page_targets=target[page_edges],
        free_slots=np.array(problem.free_slots, np.int32),
        slots=np.minimum(problem.free_slots, np.diff(page_first)).astype(np.int32),
        visits=np.array(problem.visits, np.float64),
    )
    return graph, read("score")[order], read("kept")[order]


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


def among(graph: Graph, links: pl.DataFrame) -> Flags:
    """Which edges are in a frame of `source` and `target`."""
    pairs = graph.source.astype(np.int64) << 32 | graph.name[graph.target]
    listed = links["source"].to_numpy().astype(np.int64) << 32 | links["target"].to_numpy()
    return np.isin(pairs, listed)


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
