"""Greedy and sampling, against plain references and the paper's theorems."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import polars as pl
import pytest
from scipy.stats import binom

from recsub.choose import BASE_BYTES, stream
from recsub.choose.arrays import from_arrays
from recsub.choose.demand import WHOLE_CLAIM
from recsub.choose.draw import draw
from tests.choose.helpers import (
    count_covered,
    edges_of,
    fixed_degree,
    grouped,
    random_problem,
    run,
    with_previous,
)


def plain_greedy(problem):
    edges = [edge for edge in edges_of(problem) if 0 < edge.need <= edge.candidates]
    claim = {edge: edge.need * WHOLE_CLAIM // edge.candidates for edge in edges}
    free, demand, links = problem.free_slots.tolist(), Counter(), set()
    for edge in edges:
        demand[edge.source] += claim[edge]
    for own in sorted(grouped(edges, "target").values(), key=lambda own: (len(own), own[0].target)):
        for edge in own:
            demand[edge.source] -= claim[edge]
        options = [edge for edge in own if free[edge.source]]
        options.sort(key=lambda e: (Fraction(demand[e.source], free[e.source]), e.source))
        if len(options) >= own[0].need:
            for edge in options[: own[0].need]:
                free[edge.source] -= 1
                links.add(edge[:2])
    return links


def plain_sampling(problem):
    def rank(edge):
        return not edge.kept, draw(problem.seed, np.array([edge.source]), np.array([edge.target]))[
            0
        ]

    return {
        edge[:2]
        for source, own in grouped(edges_of(problem), "source").items()
        for edge in sorted(own, key=rank)[: problem.free_slots[source]]
    }


def brute_force(problem):
    edges = edges_of(problem)
    choices = [
        combinations([edge[:2] for edge in own], min(len(own), problem.links_per_page))
        for own in grouped(edges, "source").values()
    ]
    return max(count_covered(problem, edges, set().union(*table)) for table in product(*choices))


@pytest.mark.parametrize(
    ("algorithm", "reference"), [("greedy", plain_greedy), ("sampling", plain_sampling)]
)
def test_the_kernel_equals_its_reference(tmp_path, algorithm, reference):
    for seed in range(40):
        problem = random_problem(tmp_path, seed, pages=12, edges=90, pins=seed % 2)
        if seed % 3 == 0 and algorithm == "sampling":
            problem = with_previous(problem, {edge[:2] for edge in edges_of(problem)[::3]})
        assert run(replace(problem, batch_rows=5 + seed), algorithm).links == reference(problem)


def test_greedy_takes_the_source_that_gives_up_the_least(tmp_path):
    problem = from_arrays(
        [0, 1], [7, 7], [0.5, 0.3], links_per_page=1, min_inbound=1, scratch=tmp_path
    )
    for cutoff, source in (([0.9, 0.4], 1), ([0.6, 0.8], 0)):
        assert run(replace(problem, cutoff=np.array(cutoff)), "greedy").links == {(source, 7)}


def test_theorem_5_greedy_reaches_its_share_of_the_optimum(tmp_path):
    for seed in range(60):
        problem = random_problem(tmp_path, seed, pages=4, targets=7, edges=16, c=1 + seed % 2)
        covered = run(problem, "greedy").covered_unfilled
        assert covered * (problem.min_inbound + 1) >= brute_force(problem) >= covered


@pytest.mark.parametrize(("c", "a"), [(4, 1), (4, 2), (10, 3)])
def test_sampling_covers_what_the_binomial_expects(tmp_path, c, a):
    pages, targets, graphs = 250, 1000, 12
    covers = [
        run(fixed_degree(tmp_path, pages, targets, 20, c=c, a=a, seed=seed), "sampling").covered
        for seed in range(graphs)
    ]
    chance = binom.sf(a - 1, pages, c / targets)
    error = np.sqrt(targets * chance * (1 - chance) / graphs)
    assert abs(np.mean(covers) - targets * chance) < 3 * error


def test_sampling_follows_the_seed(tmp_path):
    problem = fixed_degree(tmp_path, 50, 200, 20, c=4, a=1)
    one, other = (run(replace(problem, seed=seed), "sampling").links for seed in (0, 1))
    assert len(one & other) < 0.4 * len(one)


def test_a_sort_holds_about_one_batch_when_memory_is_short(tmp_path, monkeypatch):
    problem = fixed_degree(tmp_path, 1000, 3000, 20, c=4, a=1)
    problem = replace(problem, memory_bytes=BASE_BYTES, batch_rows=2000)
    heights, sort = [], pl.DataFrame.sort
    monkeypatch.setattr(
        pl.DataFrame,
        "sort",
        lambda rows, *by, **how: heights.append(len(rows)) or sort(rows, *by, **how),
    )
    batches = list(stream.sorted_batches(problem, pl.col("target"), ["source", "target"]))
    assert max(heights) < 1.3 * problem.batch_rows
    rows = pl.concat(batches)
    assert rows["target"].is_sorted()
    assert sorted(rows.rows()) == sorted(edge[:2] for edge in edges_of(problem))
