"""Makes one table from the better parts of two."""

from typing import NamedTuple

import numpy as np

from recsub.choose.graph import Graph, covered, group
from recsub.kernel import Flags, Floats, Ints, Longs, kernel


class Swaps(NamedTuple):
    """The edges on which two tables differ, in groups. Any groups can be taken from `theirs`."""

    ours: Flags
    edges: Longs
    # For each of those edges.
    swap: Ints
    # For each swap: how many more targets it covers, at least.
    coverage: Longs

    def change(self, values: Floats) -> Floats:
        """What each swap adds to the total of the links' values."""
        signed = np.where(self.ours[self.edges], -values[self.edges], values[self.edges])
        return np.bincount(self.swap, signed, len(self.coverage)).astype(np.float64)

    def better(self, weight: Floats) -> Flags:
        """Coverage first, then weight. Ties stay ours."""
        return np.where(self.coverage == 0, self.change(weight) > 0, self.coverage > 0)

    def apply(self, taken: Flags) -> Flags:
        table = self.ours.copy()
        table[self.edges[taken[self.swap]]] ^= True
        return table


def best_of_both(graph: Graph, ours: Flags, theirs: Flags, weight: Floats) -> Flags:
    """A table that is at least as good as either."""
    swaps = swaps_between(graph, ours, theirs)
    return swaps.apply(swaps.better(weight))


def swaps_between(graph: Graph, ours: Flags, theirs: Flags) -> Swaps:
    """Splits the difference into alternating paths, as small as the slots and the needs allow.

    At a page, a link that comes is tied to one that goes. So it is at a target that both tables
    cover, as far as the target needs those links. At any other covered target all are tied.
    """
    edges = np.flatnonzero(ours != theirs)
    source, target, leaving = graph.source[edges], graph.target[edges], ours[edges]
    by_ours, by_theirs = covered(graph, ours), covered(graph, theirs)
    whole = (by_ours != by_theirs) | (by_ours & (graph.need_visits > 0))
    shared = np.bincount(graph.target[ours & theirs], minlength=len(graph.need))
    # The nodes are the edges, and after them the targets.
    root = np.arange(len(edges) + len(graph.need), dtype=np.int32)
    tied = np.flatnonzero(whole[target]).astype(np.int32)
    _connect(tied, target[tied] + np.int32(len(edges)), root)
    _connect(*_pairs(source, leaving, graph.slots), root)
    needed = np.where(by_ours & ~whole, graph.need - shared, 0).astype(np.int32)
    _connect(*_pairs(target, leaving, needed), root)
    more_covered = by_theirs.astype(np.int8) - by_ours
    coverage = np.bincount(root[len(edges) :], more_covered, len(root))[: len(edges)]
    return Swaps(ours, edges, root[: len(edges)], coverage.astype(np.int64))


def _pairs(keys: Ints, leaving: Flags, most: Ints) -> tuple[Ints, Ints]:
    """Rows that leave, and for each a row with its key that comes: up to `most` for each key."""
    sides = [np.flatnonzero(side).astype(np.int32) for side in (leaving, ~leaving)]
    groups = [group(keys[rows], len(most)) for rows in sides]
    count = np.minimum.reduce([most, *(np.diff(first) for first, _ in groups)]).clip(0)
    key = np.repeat(np.arange(len(most)), count)
    place = np.arange(len(key)) - (np.cumsum(count) - count)[key]
    left, right = (
        rows[order[first[key] + place]] for rows, (first, order) in zip(sides, groups, strict=True)
    )
    return left, right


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
