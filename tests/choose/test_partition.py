"""The partition algorithm and its matchings."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.csgraph import maximum_bipartite_matching

from recsub.choose.matching import match
from tests.choose.helpers import fixed_degree, run


def matched(graph, slots, longest, start=()):
    wanted, start = np.ones(graph.shape[0], bool), np.array(start, np.int32)
    first, source = graph.indptr.astype(np.int32), graph.indices.astype(np.int32)
    edges, cut = match(first, source, slots.astype(np.int32), wanted, start, longest)
    assert (np.bincount(source[edges], minlength=len(slots)) <= slots).all()
    assert len(set(np.searchsorted(first, edges, "right"))) == len(edges)
    return len(edges), cut


@pytest.mark.parametrize("seed", range(20))
def test_matchings_equal_scipys_and_come_with_a_minimum_cut(seed):
    rng = np.random.default_rng(seed)
    graph = sparse.csr_array(rng.random((150, 100)) < 0.025)
    slots = rng.integers(0, 4, 100)
    seats = sparse.csr_array(graph[:, np.repeat(np.arange(100), slots)])
    most = (maximum_bipartite_matching(seats) >= 0).sum()
    size, cut = matched(graph, slots, 1000)
    assert size == most == slots[cut].sum() + (graph[:, ~cut].sum(axis=1) > 0).sum()
    for pages in (1, 2, 3):
        assert matched(graph, slots, 2 * pages - 1)[0] >= most * pages / (pages + 1)


def test_a_path_longer_than_the_bound_is_left():
    # Targets 0 to 2 hold pages 0 to 2. Target 3 can get in only if all three move up: 7 edges.
    graph = sparse.csr_array(([1] * 7, [0, 1, 1, 2, 2, 3, 0], [0, 2, 4, 6, 7]))
    sizes = [matched(graph, np.ones(4), longest, [0, 2, 4])[0] for longest in (6, 7)]
    assert sizes == [3, 4]


@pytest.mark.parametrize(
    ("pages", "targets", "c", "a"),
    [(60, 120, 4, 2), (60, 200, 4, 2), (60, 50, 4, 2), (61, 100, 5, 3), (60, 90, 2, 3)],
    ids=["exact fit", "more targets", "fewer targets", "no even division", "a above c"],
)
def test_theorem_9_a_dense_graph_gets_a_perfect_subgraph(tmp_path, pages, targets, c, a):
    problem = fixed_degree(tmp_path, pages, targets, 2 * targets, c=c, a=a)
    perfect = min(targets, pages * c // a)
    # Windows that don't divide may differ by a target, and with a > c a window may hold one more.
    assert (
        perfect - (a > c or pages % a > 0) * c
        <= run(problem, "partition").covered_unfilled
        <= perfect
    )


def test_a_smaller_epsilon_covers_more(tmp_path):
    problem = fixed_degree(tmp_path, 500, 500, 4, c=1, a=1)
    rough, fine = (
        run(replace(problem, epsilon=e), "partition").covered_unfilled for e in (1, 0.01)
    )
    assert rough < fine
