"""What coverage costs in score, and `max_score_loss`, against a plain model and an exact solver."""

import json
import math
import random

import numpy as np
import polars as pl
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

import recsub
from recsub.choose import BASE_BYTES
from recsub.cli import main
from recsub.generate import Shop as GeneratedShop
from recsub.memory import Budget
from tests.pipeline.helpers import (
    ALGORITHMS,
    Shop,
    check_named,
    corner_shop,
    head_of,
    pages_of,
    permitted,
    random_shop,
)


def dear_shop():
    """Covering `near` costs 0.1 of top-c's 3.6, `far` 0.7 more, and `t` is in one list alone."""
    pairs = [("h1", "h2", 0.9), ("h1", "h3", 0.9), ("h1", "near", 0.85), ("h1", "far", 0.55)]
    pairs += [("h2", "h1", 0.9), ("h2", "h3", 0.9), ("h2", "near", 0.85), ("h2", "far", 0.55)]
    return Shop([*pairs, ("h2", "t", 0.89)], {"h1": 10, "h2": 10, "h3": 10})


def test_a_best_link_is_given_up_only_to_cover_a_page(tmp_path):
    result = corner_shop().solve(tmp_path, links_per_page=3)
    assert pages_of(result.links) == {"h1": ["h2", "t1", "t2"], "h2": ["h1", "t1", "t2"]}
    assert (result.summary["score_kept"], result.summary["score_price"]) == (1, 0)


@pytest.mark.parametrize("algorithm", ["refined", "greedy"])
def test_the_page_that_loses_the_least_gives_the_link(tmp_path, algorithm):
    pairs = [("a", "b", 0.9), ("a", "t", 0.5), ("b", "a", 0.4), ("b", "t", 0.3)]
    result = Shop(pairs, {"a": 1, "b": 1}).solve(
        tmp_path, links_per_page=1, min_inbound=1, algorithm=algorithm
    )
    assert pages_of(result.links) == {"a": ["b"], "b": ["t"]}
    assert result.summary["score_kept"] == pytest.approx(1.2 / 1.3)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_spare_slots_take_the_best_that_is_left(tmp_path, algorithm):
    shop, settings = random_shop(3, items=60, candidates=14), {"links_per_page": 4}
    links = shop.solve(tmp_path, algorithm=algorithm, **settings).links
    allowed, _ = permitted(shop, settings)
    chosen = pages_of(links.filter(role="discovery"))
    for source, fill in pages_of(links.filter(role="fill")).items():
        rest = [target for target in allowed[source] if target not in chosen.get(source, [])]
        assert fill == rest[: len(fill)]


@pytest.mark.parametrize(("loss", "covered"), [(0, 0), (0.027, 0), (0.028, 1), (0.2, 1), (0.3, 2)])
def test_the_limit_decides_what_is_covered(tmp_path, loss, covered):
    result = dear_shop().solve(tmp_path, links_per_page=2, max_score_loss=loss)
    assert result.summary["covered"] == result.summary["bound"] == covered
    assert result.summary["score_kept"] >= 1 - loss
    assert check_named(result, "score_kept")["status"] == "passed"


def test_a_large_loss_warns_and_names_the_setting(tmp_path):
    check = check_named(dear_shop().solve(tmp_path, links_per_page=2), "score_kept")
    assert check["status"] == "warned"
    assert "77.8%" in check["message"] and "max_score_loss" in check["advice"]


class Model:
    """The open problem of a shop under a limit, from the definitions alone."""

    def __init__(self, shop, settings):
        self.c, self.a = settings["links_per_page"], settings["min_inbound"]
        self.head = sorted(head_of(shop))
        self.allowed, self.required = permitted(shop, settings)
        self.score = {pair[:2]: pair[2] for pair in sorted(shop.pairs, key=lambda pair: pair[2])}
        top_c = sum(self.score[u, v] for u in self.head for v in self.allowed[u][: self.c])
        self.fixed = [(u, v) for u in self.head for v in self.required[u]]
        self.least = (1 - settings["max_score_loss"]) * top_c
        self.least -= sum(self.score.get(link, 0) for link in self.fixed)
        self.edges = [
            (u, v) for u in self.head for v in self.allowed[u] if (u, v) not in self.fixed
        ]
        self.slots = {u: self.c - len(self.required[u]) for u in self.head}
        tail = sorted({v for _, v in self.edges + self.fixed} - set(self.head))
        self.need = {t: max(0, self.a - sum(v == t for _, v in self.fixed)) for t in tail}

    def optimum(self):
        edges, need, none = self.edges, self.need, [0] * len(self.need)
        slots = [[u == page for u, _ in edges] + none for page in self.head]
        needs = [[v == t for _, v in edges] + [-need[t] * (v == t) for v in need] for t in need]
        solved = milp(
            [0] * len(edges) + [-1] * len(need),
            constraints=[
                LinearConstraint(slots, ub=list(self.slots.values())),
                LinearConstraint(needs, lb=0),
                LinearConstraint([self.score[edge] for edge in edges] + none, lb=self.least - 1e-9),
            ],
            bounds=Bounds(0, 1),
            integrality=np.ones(len(edges) + len(need)),
        )
        return round(-solved.fun)

    def bound(self, prices, m):
        r = {edge: m * self.score[edge] - prices[edge[0]] for edge in self.edges}
        total = sum(self.slots[u] * prices[u] for u in self.head) - m * self.least
        total += sum(max(0, value) for value in r.values())
        for page, need in self.need.items():
            costs = sorted(max(0, -value) for (_, v), value in r.items() if v == page)
            total += max(0, 1 - sum(costs[:need])) if len(costs) >= need else 0
        return math.floor(total + 1e-6)


def test_covered_is_at_most_the_optimum_and_the_bound_at_least(tmp_path):
    totals, priced = np.zeros(2), 0
    for seed in range(14):
        rng, shop = random.Random(seed), random_shop(seed, items=40, candidates=12)
        ruled = rng.sample(sorted({pair[:2] for pair in shop.pairs if pair[0] != pair[1]}), 6)
        shop.rules = [("pin", *ruled[0]), *(("block", *pair) for pair in ruled[1:])]
        settings = {
            "links_per_page": rng.randint(2, 4),
            "min_inbound": rng.randint(1, 3),
            "keep_top": rng.randint(0, 1),
            "min_score": rng.choice([None, 0.2]),
            "max_score_loss": rng.choice([0.04, 0.06, 0.1]),
        }
        result, model = shop.solve(tmp_path / str(seed), **settings), Model(shop, settings)
        summary, best = result.summary, model.optimum()
        prices = dict(pl.read_parquet(result.out / "certificate.parquet").rows())
        assert summary["covered"] <= best <= summary["bound"]
        assert summary["bound"] == model.bound(prices, summary["score_price"])
        assert summary["score_kept"] >= 1 - settings["max_score_loss"] - 1e-9
        totals += summary["covered"], best
        priced += summary["score_price"] > 0
    assert priced >= 5
    assert totals[0] >= 0.97 * totals[1]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda summary: summary["settings"].update(max_score_loss=0.01), "score_loss"),
        (lambda summary: summary["settings"].update(max_score_loss=None), "score_price is"),
        (lambda summary: summary.update(score_price=0), "bound is"),
        (lambda summary: summary.update(score_kept=0.99), "score_kept is"),
    ],
)
def test_verify_rechecks_the_limit_and_its_proof(tmp_path, capsys, change, words):
    out = dear_shop().solve(tmp_path, links_per_page=2, max_score_loss=0.1).out
    assert main(["verify", str(out)]) == 0
    summary = json.loads((out / "summary.json").read_text())
    change(summary)
    (out / "summary.json").write_text(json.dumps(summary))
    assert main(["verify", str(out)]) == 3
    assert words in "".join(capsys.readouterr())


@pytest.mark.parametrize("other", [{"algorithm": "greedy"}, {"spare_slots": "tail"}])
def test_what_cannot_keep_to_the_limit_refuses_it(tmp_path, other):
    with pytest.raises(recsub.ConfigError, match="cannot keep to max_score_loss"):
        dear_shop().solve(tmp_path, max_score_loss=0.1, **other)


def test_a_fallback_that_breaks_the_limit_is_blocked(tmp_path, monkeypatch):
    monkeypatch.setattr(Budget, "algorithm", BASE_BYTES)
    with pytest.raises(recsub.AuditError, match=r"score_loss.*greedy.*memory_limit"):
        dear_shop().solve(tmp_path, links_per_page=2, max_score_loss=0.1)


def test_a_limit_that_the_pins_exceed_is_named(tmp_path):
    shop = dear_shop()
    shop.rules = [("pin", "h1", "far")]
    with pytest.raises(recsub.InputError, match=r"pins and guards alone give up 9\.72%"):
        shop.solve(tmp_path, links_per_page=2, max_score_loss=0.05)


def test_scores_that_add_up_to_nothing_have_no_share(tmp_path):
    shop = dear_shop()
    shop.pairs = [(source, target, score - 1) for source, target, score in shop.pairs]
    assert shop.solve(tmp_path / "1").summary["score_kept"] is None
    with pytest.raises(recsub.InputError, match="expected more than 0"):
        shop.solve(tmp_path / "2", max_score_loss=0.05)


@pytest.mark.parametrize("loss", [0.02, 0.3])
def test_stability_never_breaks_the_limit_nor_costs_coverage(tmp_path, loss):
    settings = {"links_per_page": 3, "max_score_loss": loss, "stability": 10}
    shop, rng = random_shop(5, items=200, candidates=16), random.Random(0)
    first = shop.solve(tmp_path / "1", **settings)
    shop.pairs = [(*pair[:2], pair[2] * rng.uniform(0.3, 1.7)) for pair in shop.pairs]
    fresh = shop.solve(tmp_path / "2", **settings).summary
    steady = shop.solve(tmp_path / "3", previous=first.out, **settings).summary
    assert steady["covered"] >= fresh["covered"]
    assert steady["score_kept"] >= 1 - loss


@pytest.mark.parametrize(("c", "a"), [(3, 1), (4, 2), (6, 3)])
def test_a_generated_shop_is_solved_near_its_limits(tmp_path, c, a):
    from benchmarks import peers
    from benchmarks.common import apart
    from benchmarks.solvers import chosen, open_problem
    from recsub.choose.graph import covered, load

    files = GeneratedShop(items=8000, candidates=20).write(tmp_path, file_format="parquet")
    settings = {"links_per_page": c, "min_inbound": a}
    widest = recsub.solve(files.similarity, files.traffic, **settings).summary
    assert widest["covered"] >= (0.997 if a > 1 else 1) * widest["bound"]
    limited = recsub.solve(files.similarity, files.traffic, max_score_loss=0.02, **settings).summary
    assert widest["covered"] > limited["covered"] >= 0.99 * limited["bound"]

    problem = open_problem(tmp_path, tmp_path / "scratch", **settings)
    graph, score, _ = load(problem)
    table = chosen(problem, graph, "refined")
    flow = apart(peers.min_cost_flow, graph, score, covered(graph, table))
    assert score[table].sum() >= 0.9995 * score[flow.linked].sum()
