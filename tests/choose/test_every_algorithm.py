"""What holds for all the algorithms."""

import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import polars as pl
import pytest

from recsub.choose import ALGORITHMS, BASE_BYTES, choose, warm_up
from recsub.choose.arrays import from_arrays
from recsub.errors import ConfigError
from tests.choose.helpers import (
    edges_of,
    optimum,
    proven,
    random_problem,
    rewrite,
    run,
    with_previous,
    with_visits,
)

every_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)
SQUARE = [0, 0, 0, 1, 1, 1, 2, 2, 2], [0, 1, 2] * 3
# The sources, targets and scores, then c, a, and the most that can be covered.
AWKWARD = {
    "no edges": ([], [], 1.0, 2, 1, 0),
    "a above c": (*SQUARE, np.arange(9), 1, 3, 1),
    "a above every target's candidates": (*SQUARE, np.arange(9), 2, 4, 0),
    "a page with no candidates": ([0, 0, 2, 2], [0, 1, 0, 1], np.arange(4), 1, 2, 1),
    "one head page": ([0] * 5, range(5), np.arange(5), 3, 1, 3),
    "one target": ([0, 1, 2], [7, 7, 7], np.arange(3), 1, 2, 1),
    "equal scores": (*SQUARE, 0.5, 2, 2, 3),
    "zero scores": (*SQUARE, 0.0, 2, 2, 3),
    "negative scores": (*SQUARE, -np.arange(9), 2, 2, 3),
    "scores far apart": (*SQUARE, 10.0 ** np.arange(-200, 250, 50), 2, 2, 3),
    "more slots than candidates": (*SQUARE, np.arange(9), 50, 2, 3),
}


def check_certificate(problem, outcome, best):
    edges, flat = edges_of(problem), np.ones(len(problem.free_slots))
    estimate = min(proven(problem, edges, flat * price) for price in (0, 1 / problem.min_inbound))
    assert outcome.covered <= best <= outcome.bound <= estimate


@pytest.mark.parametrize("pins", [False, True])
def test_covered_is_at_most_the_optimum_and_the_bound_at_least(tmp_path, pins):
    for seed in range(20):
        problem = random_problem(tmp_path, seed, pins=pins)
        best, _ = optimum(problem)
        for algorithm in ALGORITHMS:
            check_certificate(problem, run(problem, algorithm), best)


@every_algorithm
@pytest.mark.parametrize("case", AWKWARD)
def test_awkward_graphs(tmp_path, algorithm, case):
    *arrays, c, a, best = AWKWARD[case]
    problem = from_arrays(*arrays, links_per_page=c, min_inbound=a, scratch=tmp_path, head_pages=3)
    outcome = run(problem, algorithm)
    check_certificate(problem, outcome, best)
    assert algorithm != "refined" or outcome.covered == best
    check_certificate(problem, run(with_previous(problem, outcome.table), algorithm), best)


@every_algorithm
def test_pins_that_take_every_slot(tmp_path, algorithm):
    problem = replace(random_problem(tmp_path, 0), free_slots=np.zeros(8, np.int32))
    outcome = run(with_previous(problem, {edge[:2] for edge in edges_of(problem)}), algorithm)
    assert (outcome.links, outcome.bound) == (frozenset(), 0)


@every_algorithm
@pytest.mark.parametrize("seed", range(3))
def test_row_order_and_batch_size_change_nothing(tmp_path, algorithm, seed):
    problem = random_problem(tmp_path, seed, pages=40, targets=90, edges=400, pins=True)
    if seed == 1:
        problem = with_previous(problem, {edge[:2] for edge in edges_of(problem)[::4]})
    if seed == 2 and ALGORITHMS[algorithm].weighted:
        problem = with_visits(problem, seed)
    expected = run(problem, algorithm)
    # With no memory to spare, the streaming algorithms sort through files.
    spilling = problem.memory_bytes if ALGORITHMS[algorithm].bytes_per_edge else BASE_BYTES
    for rows, memory in [(3, problem.memory_bytes), (70, spilling)]:
        rewrite(problem, lambda edges: edges.sample(fraction=1, shuffle=True, seed=seed))
        changed = replace(problem, batch_rows=rows, memory_bytes=memory)
        assert run(changed, algorithm) == expected
    assert {path.suffix for path in tmp_path.iterdir()} == {".parquet"}


@every_algorithm
def test_yesterdays_links_are_preferred(tmp_path, algorithm):
    shape = {"pages": 100, "targets": 200, "edges": 2000, "c": 4, "a": 2}
    # Other scores and another seed, so that a fresh solve would not find them.
    other = rewrite(
        replace(random_problem(tmp_path, 0, **shape), seed=1),
        lambda edges: edges.with_columns(score=1 - pl.col("score")),
    )
    yesterday = run(other, "refined").table
    problem = rewrite(other, lambda edges: edges.with_columns(score=1.0))
    afresh = len(run(problem, algorithm).table & yesterday)
    assert len(run(with_previous(problem, yesterday), algorithm).table & yesterday) > 1.5 * afresh


@pytest.mark.parametrize("algorithm", ["refined", "partition"])
def test_falls_back_to_greedy_where_the_edges_would_not_fit(tmp_path, algorithm):
    problem = random_problem(tmp_path, 0)
    expected = run(problem, "greedy").links
    choice = choose(replace(problem, memory_bytes=BASE_BYTES), algorithm)
    assert choice.algorithm == "greedy"
    assert algorithm in choice.fallback and "memory_limit" in choice.fallback
    assert set(pl.read_parquet(choice.links).rows()) == expected


@pytest.mark.parametrize("algorithm", ["sampling", "partition"])
def test_the_weighted_variant_is_refused(tmp_path, algorithm):
    with pytest.raises(ConfigError, match="use refined or greedy"):
        choose(with_visits(random_problem(tmp_path, 0), 0), algorithm)


def test_a_folder_name_is_not_a_pattern(tmp_path):
    plain, odd = (random_problem(tmp_path / name, 0) for name in ("plain", "c=[1]*"))
    for algorithm in ALGORITHMS:
        choices = [choose(problem, algorithm).links.read_bytes() for problem in (plain, odd)]
        assert pl.read_parquet(choices[0]).equals(pl.read_parquet(choices[1]))


def test_each_kernel_compiles_one_signature(tmp_path):
    for algorithm in ALGORITHMS:
        warm_up(algorithm, tmp_path)
    assert not list(tmp_path.iterdir())
    for algorithm in ALGORITHMS:
        run(random_problem(tmp_path, 0, a=1, pins=True), algorithm)
    run(with_visits(random_problem(tmp_path, 0), 0), "refined")
    modules = [module for name, module in sys.modules.items() if name.startswith("recsub.choose.")]
    kernels = [k for module in modules for k in vars(module).values() if hasattr(k, "signatures")]
    assert kernels
    assert not [kernel for kernel in kernels if len(kernel.signatures) > 1]


def python(code, **environment):
    subprocess.run([sys.executable, "-c", code], check=True, env=os.environ | environment)


def test_the_package_imports_nothing_heavy():
    python("import sys, recsub.choose.problem; assert not {'polars', 'numba'} & set(sys.modules)")


def test_kernels_run_where_no_folder_can_cache_them():
    code = (
        "from recsub.choose import sampling, warm_up; warm_up('sampling');"
        "assert sampling._keep_lowest.stats.cache_path is None"
    )
    # This locator finds a place only for code typed into IPython.
    python(code, NUMBA_CACHE_LOCATOR_CLASSES="IPythonCacheLocator")
