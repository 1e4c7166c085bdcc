import numpy as np
import pytest

from recsub.paper import models

MODELS = {
    "fixed-degree": lambda seed: models.fixed_degree(101, 403, 8, seed),
    "Erdős-Rényi": lambda seed: models.erdos_renyi(101, 403, 0.02, seed),
    "hierarchical": lambda seed: models.hierarchical(101, 403, (1, 2, 5), seed),
    "Cartesian": lambda seed: models.cartesian(101, 403, [[6, 1, 1], [0, 4, 4]], seed),
}


def edges(graph):
    return list(zip(graph.source.tolist(), graph.target.tolist(), strict=True))


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_a_seed_fixes_a_graph_of_distinct_edges(model):
    drawn = edges(model(1))
    assert drawn == edges(model(1)) != edges(model(2))
    assert len(set(drawn)) == len(drawn) == pytest.approx(8 * 101, rel=0.1)
    assert all(0 <= source < 101 and 0 <= target < 403 for source, target in drawn)


def test_fixed_degree_draws_with_replacement():
    degrees = np.bincount(models.fixed_degree(5000, 50, 10).source)
    assert degrees.max() == 10
    assert degrees.mean() == pytest.approx(50 * (1 - (49 / 50) ** 10), rel=0.01)


def test_erdos_renyi_has_binomial_degrees_on_both_sides():
    graph = models.erdos_renyi(2000, 4000, 0.005)
    for side, mean in ((graph.source, 20), (graph.target, 10)):
        assert np.bincount(side).mean() == pytest.approx(mean, rel=0.02)
        assert np.bincount(side).var() == pytest.approx(mean, rel=0.1)


def test_hierarchical_edges_stay_under_their_category():
    graph = models.hierarchical(1000, 40_000, (4, 0, 4))
    same_half = np.mean(graph.source // 500 == graph.target // 20_000)
    same_quarter = np.mean(graph.source // 250 == graph.target // 10_000)
    assert (same_half, same_quarter) == pytest.approx((6 / 8, 5 / 8), abs=0.02)


def test_cartesian_has_each_pair_of_blocks_at_its_degree():
    degrees = [[5, 0, 1], [0, 2, 3]]
    graph = models.cartesian(200, 300_000, degrees)
    counts, *_ = np.histogram2d(graph.source // 100, graph.target // 100_000, bins=(2, 3))
    assert counts / 100 == pytest.approx(np.array(degrees), abs=0.02)


def test_a_tree_with_more_categories_than_pages_is_refused():
    with pytest.raises(ValueError, match="4 tail pages cannot be cut into 8 blocks"):
        models.hierarchical(10, 4, (1, 1, 1, 1))
