import csv
from statistics import fmean

import numpy as np
import pytest

from recsub.paper import formulas, models
from recsub.paper.merchants import graph_of, in_folder
from recsub.paper.plain_greedy import covered_by_plain_greedy
from recsub.paper.trial import PLAIN_GREEDY, Lab, Setup


def qualities(folder, setup, algorithms):
    trials = Lab(folder, 0, lambda _: None).run(setup, algorithms)
    return [trial.quality for trial in trials]


def test_at_figure_7s_dip_partition_beats_greedy_and_greedy_beats_sampling(tmp_path):
    setup = Setup("Figure 7", "fixed-degree", models.fixed_degree(25_000, 100_000, 20), c=4, a=1)
    partition, greedy, plain, sampling = qualities(
        tmp_path, setup, ["partition", "greedy", PLAIN_GREEDY, "sampling"]
    )
    assert partition > greedy > plain > sampling
    assert sampling == pytest.approx(0.632, abs=0.005)


def test_plain_greedy_takes_all_that_a_page_needs_or_nothing():
    # Page 0 has one candidate, and must not use up the slot that page 1 needs.
    graph = models.Graph(2, 2, np.array([0, 0, 1]), np.array([0, 1, 1]))
    assert {covered_by_plain_greedy(graph, 1, 2, seed) for seed in range(8)} == {1}
    assert {covered_by_plain_greedy(graph, 1, 1, seed) for seed in range(8)} == {1, 2}


@pytest.mark.parametrize(("p", "c", "a"), [(0.02, 4, 1), (0.03, 10, 2)])
def test_plain_greedy_meets_theorem_6(p, c, a):
    graphs = [models.erdos_renyi(500, 1500, p, seed) for seed in range(5)]
    covered = fmean(covered_by_plain_greedy(graph, c, a, 0) for graph in graphs)
    assert covered >= formulas.greedy_lower_bound(500, 1500, p, c, a) > 1400


def test_a_graph_where_nothing_can_be_covered_has_no_trial(tmp_path):
    graph = models.Graph(2, 2, np.array([0, 1]), np.array([0, 1]))
    assert qualities(tmp_path, Setup("", "", graph, c=3, a=2, real=True), ["greedy"]) == []


def test_a_merchants_graph_matches_the_reference(shared, tmp_path):
    (merchant,) = in_folder(shared / "merchants" / "onlineretail")
    graph = graph_of(merchant, tmp_path)
    with (shared / "merchants" / "reference.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["merchant"] == merchant.name]
    assert rows
    for row in rows:
        c, a = int(row["c"]), int(row["a"])
        assert len(graph.source) == int(row["candidate_links"])
        assert Setup("", "", graph, c, a, real=True).upper_bound() == int(row["estimate"])
        best = int(row["best_bound"])
        assert (
            best * formulas.greedy_worst_case(a) <= covered_by_plain_greedy(graph, c, a, 0) <= best
        )
