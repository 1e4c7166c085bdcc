"""Counts how much each head page is wanted, and makes a cheap certificate from that."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from recsub.choose.kernel import Floats, Ints
from recsub.choose.problem import Problem
from recsub.choose.stream import chunks

# The edges of targets that still need links, and have enough candidates to get them.
USABLE = pl.col("need").is_between(1, pl.col("candidates"))


@dataclass(frozen=True)
class Demand:
    # Usable edges, for each head page.
    edges: Ints
    # The sum of min(need, a) over the targets that can be covered.
    links: int


def count_demand(problem: Problem) -> Demand:
    edges = np.zeros(len(problem.free_slots), np.int32)
    links = 0.0
    for chunk in chunks(problem, ["source", "candidates", "need"]):
        usable = chunk.filter(USABLE)
        edges += np.bincount(usable["source"].to_numpy(), minlength=len(edges))
        # A target has `candidates` rows, wherever they are, so each row counts for its share.
        need = usable["need"].clip(upper_bound=problem.min_inbound)
        links += float((need / usable["candidates"]).sum())
    return Demand(edges, round(links))


def cheap_prices(problem: Problem, demand: Demand) -> Floats:
    """1/a on the pages that are wanted more often than they have slots, or else 0 everywhere.

    Dropping a page's price from 1/a to 0 saves free_slots/a and costs at most demand/a. So these
    prices are never worse than 1/a everywhere, and they beat 0 everywhere if the slots that can
    be used are fewer than the links that are needed.
    """
    if np.minimum(problem.free_slots, demand.edges).sum() < demand.links:
        return (demand.edges > problem.free_slots) / np.float64(problem.min_inbound)
    return np.zeros(len(problem.free_slots))
