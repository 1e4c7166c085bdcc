"""Seeded problems, and a plain recount of what an algorithm did with one."""

import math
from collections import Counter, defaultdict, namedtuple
from dataclasses import dataclass, replace

import numpy as np
import polars as pl
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from recsub.choose import choose
from recsub.choose.arrays import from_arrays

Edge = namedtuple("Edge", "source target score kept candidates need need_visits")


def edges_of(problem):
    return [Edge(*row) for row in pl.read_parquet(problem.edges).select(Edge._fields).rows()]


def grouped(edges, field):
    groups = defaultdict(list)
    for edge in edges:
        groups[getattr(edge, field)].append(edge)
    return groups


def rewrite(problem, change):
    change(pl.read_parquet(problem.edges)).write_parquet(problem.edges)
    return problem


def random_problem(folder, seed, *, pages=8, targets=20, edges=60, c=None, a=None, pins=False):
    """Popular targets, numbers with gaps, and with `pins` uneven slots and needs."""
    rng = np.random.default_rng(seed)
    c, a = c or int(rng.integers(1, 5)), a or int(rng.integers(1, 4))
    source = rng.integers(pages, size=edges)
    target = 3 * (targets * rng.random(edges) ** 1.5).astype(int)
    shape = {"links_per_page": c, "min_inbound": a, "head_pages": pages}
    problem = from_arrays(source, target, rng.random(edges), **shape, scratch=folder, seed=seed)
    if not pins:
        return problem
    pinned = pl.Series(rng.binomial(a, 0.25, 3 * targets), dtype=pl.Int32)
    rewrite(problem, lambda rows: rows.with_columns(need=a - pinned.gather(rows["target"])))
    return replace(problem, free_slots=(c - rng.binomial(c, 0.25, pages)).astype(np.int32))


def fixed_degree(folder, pages, targets, degree, *, c, a, seed=0):
    """The paper's model: each page draws its candidates uniformly."""
    source = np.repeat(np.arange(pages), degree)
    target = np.random.default_rng(seed).integers(targets, size=len(source))
    return from_arrays(source, target, links_per_page=c, min_inbound=a, scratch=folder, seed=seed)


def with_visits(problem, seed, needed=12.0):
    """The weighted variant: long-tailed visits, of which each target needs so many."""
    visits = np.ceil(np.random.default_rng(seed).lognormal(1, 1, len(problem.free_slots)))

    def change(rows):
        rows = rows.with_columns(visits=visits[rows["source"].to_numpy()])
        fewest = 1 + (pl.col("visits").sort(descending=True).cum_sum() < needed).sum()
        need = pl.max_horizontal("need", fewest.over("target")).cast(pl.Int32)
        return rows.with_columns(need=need, need_visits=needed).drop("visits")

    return replace(rewrite(problem, change), visits=visits, weighted=True)


def with_previous(problem, links, stability=0.1):
    def change(rows):
        pairs = rows.select("source", "target").rows()
        kept = pl.Series([pair in links for pair in pairs], dtype=pl.Boolean)
        return rows.with_columns(kept=kept)

    return replace(rewrite(problem, change), stability=stability)


@dataclass(frozen=True)
class Outcome:
    # The algorithm's links, and those with the spare slots filled.
    links: frozenset
    table: frozenset
    prices: tuple
    covered_unfilled: int
    covered: int
    weight: float
    bound: int


def run(problem, algorithm):
    choice = choose(problem, algorithm)
    assert (choice.algorithm, choice.fallback) == (algorithm, None)
    edges, rows = edges_of(problem), pl.read_parquet(choice.links).rows()
    links = frozenset(rows)
    assert len(links) == len(rows)
    shown = links | set(pl.read_parquet(choice.fill).rows())
    assert shown <= {edge[:2] for edge in edges}
    assert all(n <= problem.free_slots[u] for u, n in Counter(u for u, _ in shown).items())
    table = []
    for source, own in grouped(edges, "source").items():
        bonus = problem.stability
        own.sort(key=lambda e: (e[:2] not in shown, -e.score - bonus * e.kept * e.score, e.target))
        table += own[: problem.free_slots[source]]
    pairs = frozenset(edge[:2] for edge in table)
    priced = dict(pl.read_parquet(choice.prices).rows())
    prices = tuple(priced[source] for source in range(len(problem.free_slots)))
    assert all(0 <= price < math.inf for price in prices)
    covers = count_covered(problem, edges, links), count_covered(problem, edges, pairs)
    weight = math.fsum(edge.score for edge in table)
    return Outcome(links, pairs, prices, *covers, weight, proven(problem, edges, prices))


def count_covered(problem, edges, links):
    total = 0
    for own in grouped(edges, "target").values():
        visits = [problem.visits[edge.source] for edge in own if edge[:2] in links]
        total += len(visits) >= own[0].need and sum(visits) >= own[0].need_visits
    return total


def proven(problem, edges, prices):
    total = float(np.dot(problem.free_slots, prices))
    for own in grouped(edges, "target").values():
        if own[0].need <= len(own):
            total += max(0, 1 - sum(sorted(prices[edge.source] for edge in own)[: own[0].need]))
    return math.floor(total + 1e-6)


def optimum(problem):
    """The most targets that can be covered, and the heaviest full table that does it, by HiGHS."""
    rows = pl.read_parquet(problem.edges)
    source, weight = rows["source"].to_numpy(), rows["score"].to_numpy()
    _, first, target = np.unique(rows["target"], return_index=True, return_inverse=True)
    edge, pages = np.arange(len(source)), len(problem.free_slots)
    slots = np.minimum(problem.free_slots, np.bincount(source, minlength=pages))

    def enough(brought, column):
        links = sparse.coo_array((brought, (target, edge)))
        needs = sparse.diags_array(rows[column].to_numpy()[first].astype(float))
        return LinearConstraint(sparse.hstack([links, -needs]), lb=0)

    ones = np.ones(len(edge))
    shown = sparse.coo_array((ones, (source, edge)), shape=(pages, len(edge) + len(first)))
    constraints = [LinearConstraint(shown, slots, slots), enough(ones, "need")]
    constraints.append(enough(problem.visits[source], "need_visits"))
    worth = np.concatenate([weight, np.full(len(first), 2 * np.abs(weight).sum() + 1)])
    exact = {"mip_rel_gap": 0}
    best = milp(-worth, integrality=1, bounds=Bounds(0, 1), constraints=constraints, options=exact)
    taken = best.x.round()
    return int(taken[len(edge) :].sum()), float(weight @ taken[: len(edge)])
