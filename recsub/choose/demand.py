"""Counts how much each head page is wanted, and makes a cheap certificate from that."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from recsub.choose.problem import Problem
from recsub.choose.stream import chunks
from recsub.kernel import Floats, Ints, Longs

# The edges of targets that still need links, and have enough candidates to get them.
USABLE = pl.col("need").is_between(1, pl.col("candidates"))
# One link, in the integer unit of claims. Integers add up to the same in any order.
WHOLE_CLAIM = 2**20
# No double has a larger exponent, in either direction.
_POWERS = 1075


@dataclass(frozen=True)
class Demand:
    # For each head page: its usable edges, and the sum of their claims.
    edges: Longs
    claims: Longs
    # The sum of min(need, a) over the targets that can be covered.
    links: int
    # The median of the usable edges' `losses`, to within a factor of two.
    typical_loss: float


def claims(need: Ints, candidates: Ints) -> Longs:
    """The chance that a target takes a given edge, were it to choose at random."""
    return need.astype(np.int64) * WHOLE_CLAIM // candidates


def losses(problem: Problem, source: Ints, score: Floats) -> Floats:
    """How far each edge's score is below its page's best links."""
    if problem.cutoff is None:
        return np.zeros(len(source))
    return (problem.cutoff[source] - score).clip(0)


def count_demand(problem: Problem) -> Demand:
    pages = len(problem.free_slots)
    edges, claimed, links = np.zeros(pages, np.int64), np.zeros(pages, np.int64), 0.0
    # Losses are counted by their power of two, as a sum of floats would depend on the rows' order.
    powers = np.zeros(2 * _POWERS, np.int64)
    for chunk in chunks(problem, ["source", "score", "candidates", "need"]):
        source, score, candidates, need = (series.to_numpy() for series in chunk.filter(USABLE))
        loss = losses(problem, source, score)
        powers += np.bincount(np.frexp(loss[loss > 0])[1] + _POWERS, minlength=len(powers))
        edges += np.bincount(source, minlength=pages)
        np.add.at(claimed, source, claims(need, candidates))
        # A target has `candidates` rows, wherever they are, so each row counts for its share.
        links += (np.minimum(need, problem.min_inbound) / candidates).sum()
    median = int(np.searchsorted(np.cumsum(powers), powers.sum() / 2)) - _POWERS
    return Demand(edges, claimed, round(links), 2.0 ** (median - 1) if powers.any() else 1.0)


def cheap_prices(problem: Problem, demand: Demand) -> Floats:
    """1/a on the pages that are wanted more often than they have slots, or else 0 everywhere.

    Dropping a page's price from 1/a to 0 saves free_slots/a and costs at most demand/a. So these
    prices are never worse than 1/a everywhere, and they beat 0 everywhere if the slots that can
    be used are fewer than the links that are needed.
    """
    if np.minimum(problem.free_slots, demand.edges).sum() < demand.links:
        return (demand.edges > problem.free_slots) / np.float64(problem.min_inbound)
    return np.zeros(len(problem.free_slots))
