"""The refined algorithm, against an exact solver."""

import numpy as np
import pytest

from recsub.choose import refined, rounds
from recsub.choose.arrays import from_arrays
from tests.choose.helpers import edges_of, optimum, random_problem, run, with_previous, with_visits

MEDIUM = {"pages": 40, "targets": 120, "edges": 320}


@pytest.mark.parametrize("pins", [False, True])
def test_one_inbound_link_is_solved_exactly(tmp_path, pins):
    for seed in range(10):
        problem = random_problem(tmp_path, seed, **MEDIUM, a=1, pins=pins)
        outcome, (covered, weight) = run(problem, "refined"), optimum(problem)
        assert outcome.covered == covered == outcome.bound
        assert 0.9999 * weight <= outcome.weight <= weight + 1e-6


def test_it_stays_exact_when_the_searches_get_no_effort(tmp_path, monkeypatch):
    monkeypatch.setattr(refined, "MOST_ROUNDS", 0)
    monkeypatch.setattr(refined, "OPENING", rounds.Schedule(0.6, sweeps=1, search_work=0))
    monkeypatch.setattr(rounds, "EXTRA_SEARCH_WORK", 0)
    # A chain, whose best scores all point the wrong way: only one long path covers every target.
    pages = np.arange(3000)
    source, target = np.r_[pages, pages[1:], 0, 0], np.r_[pages, pages[:-1], 3000, 3000]
    weight = np.r_[np.zeros(3000), np.ones(2999), 0, 0]
    problem = from_arrays(source, target, weight, links_per_page=1, min_inbound=1, scratch=tmp_path)
    outcome = run(problem, "refined")
    assert outcome.covered == outcome.bound == 3000


@pytest.mark.parametrize("a", [2, 3])
def test_coverage_and_score_are_near_the_optimum(tmp_path, a):
    found, best = np.zeros(2), np.zeros(2)
    for seed in range(8):
        problem = random_problem(
            tmp_path, seed, pages=20, targets=50, edges=130, a=a, pins=seed % 2
        )
        outcome, exact = run(problem, "refined"), optimum(problem)
        assert run(problem, "greedy").covered <= outcome.covered <= exact[0] <= outcome.bound
        found += outcome.covered, outcome.weight
        best += exact
    assert found[0] >= 0.995 * best[0]
    assert found[1] >= 0.98 * best[1]


def test_the_scale_of_the_scores_does_not_matter(tmp_path):
    source, target, score = np.random.default_rng(0).integers(1, [40, 120, 50], (400, 3)).T
    tables = {
        run(
            from_arrays(source, target, weight, links_per_page=3, min_inbound=2, scratch=tmp_path),
            "refined",
        ).table
        for weight in (score, score / 2**30, score * 2**30, score - 100)
    }
    assert len(tables) == 1


def test_the_weighted_variant_is_near_its_optimum(tmp_path):
    totals = np.zeros(3)
    for seed in range(30):
        problem = with_visits(random_problem(tmp_path, seed, pins=seed % 2), seed)
        greedy, ours = run(problem, "greedy"), run(problem, "refined")
        best, _ = optimum(problem)
        assert greedy.covered <= ours.covered <= best <= min(ours.bound, greedy.bound)
        totals += greedy.covered, ours.covered, best
    assert totals[0] >= 0.9 * totals[2]
    assert totals[1] >= 0.98 * totals[2]


def nights(count):
    """Edges of which 2% swap their targets each night, while every score moves by 3%."""
    rng = np.random.default_rng(0)
    source = np.repeat(np.arange(300), 14)
    target = (1200 * rng.random(len(source)) ** 1.5).astype(int)
    score = rng.uniform(0.1, 1, len(source))
    for _ in range(count):
        yield source, target, score
        moved = rng.random(len(source)) < 0.02
        target[moved] = rng.permutation(target[moved])
        score = score * rng.normal(1, 0.03, len(source))


def test_links_stay_and_the_score_does_not_drift(tmp_path):
    table = None
    for night, arrays in enumerate(nights(31)):
        problem = from_arrays(*arrays, links_per_page=6, min_inbound=2, scratch=tmp_path)
        score = {edge[:2]: edge.score for edge in edges_of(problem)}
        fresh = run(problem, "refined") if night in (0, 1, 30) else None
        outcome = run(with_previous(problem, table), "refined") if night else fresh
        if night == 1:
            could_stay = table & score.keys()
            moved, moved_afresh = (len(could_stay - each.table) for each in (outcome, fresh))
            assert moved < 0.6 * moved_afresh
        if fresh:
            assert outcome.covered >= fresh.covered
            assert sum(score[link] for link in outcome.table) >= 0.97 * fresh.weight
        table = outcome.table


@pytest.mark.parametrize("algorithm", ["refined", "greedy"])
@pytest.mark.parametrize("a", [1, 2, 3])
def test_more_stability_keeps_more_links_and_costs_no_coverage(tmp_path, algorithm, a):
    shape, exports = {"links_per_page": 4, "min_inbound": a, "scratch": tmp_path}, nights(6)
    table = run(from_arrays(*next(exports), **shape), algorithm).table
    problem = from_arrays(*list(exports)[-1], **shape)
    outcomes = [run(problem, algorithm)]
    outcomes += [run(with_previous(problem, table, s), algorithm) for s in (0.02, 0.1, 0.5, 10)]
    kept = [len(outcome.table & table) for outcome in outcomes]
    assert min(outcome.covered for outcome in outcomes) == outcomes[0].covered
    assert kept == sorted(kept) and kept[0] < kept[2]
    assert algorithm == "greedy" or kept[2] < kept[3] < kept[4]


def test_a_previous_release_with_more_links_per_page(tmp_path):
    wide = run(random_problem(tmp_path, 0, **MEDIUM, c=5, a=2), "refined").table
    problem = random_problem(tmp_path, 0, **MEDIUM, c=2, a=2)
    fresh, outcome = run(problem, "refined"), run(with_previous(problem, wide), "refined")
    assert outcome.covered == fresh.covered
    assert len(outcome.table & wide) >= len(fresh.table & wide)


def test_greedy_is_the_floor_when_the_rounds_get_no_effort(tmp_path, monkeypatch):
    monkeypatch.setattr(refined, "MOST_ROUNDS", 0)
    monkeypatch.setattr(refined, "PLAINER_ROUNDS", 0)
    monkeypatch.setattr(rounds, "EXTRA_SEARCH_WORK", 0)
    for name in ("OPENING", "INSISTING"):
        monkeypatch.setattr(refined, name, rounds.Schedule(0.002, sweeps=1, search_work=0))
    problem = random_problem(tmp_path, 0, pages=400, targets=1200, edges=5000, c=4, a=3)
    greedy = run(problem, "greedy").covered_unfilled
    assert run(problem, "refined").covered >= greedy
    monkeypatch.setattr(refined, "_at_least", lambda _rounds, table, _floor: table)
    assert run(problem, "refined").covered < greedy
