"""Keeps the previous release's links, as far as relevance and coverage allow.

A fixed bonus for yesterday's links cannot serve every shop: one that holds the links still tonight
lets relevance sink over a month. So the bonus is fitted each night, against a fresh solve.
"""

import math
from typing import NamedTuple

import numpy as np

from recsub.choose.graph import Graph, covered
from recsub.choose.kernel import Flags, Floats
from recsub.choose.rounds import ADJUSTING, Rounds
from recsub.choose.tables import best_of_both, differences, filled, top_links

# The share of yesterday's links, among those that are still candidates, that is worth paying for.
KEPT_GOAL = 0.975
# For each unit of the `stability` setting: the relevance that may be given up, and the largest
# extra bonus, in mean scores.
RELEVANCE_ALLOWANCE, LARGEST_BONUS = 0.25, 30
BISECTIONS = 4
# Links are never kept at the cost of covering less than this share of the proven bound.
LEAST_COVERAGE = 0.9981


class Trial(NamedTuple):
    bonus: float
    table: Flags
    keeps_enough: bool
    costs_too_much: bool


def scores(weight: Floats, kept: Flags, stability: float) -> Floats:
    """The weights without their bonus. A bonus that hides the score's sign stays."""
    if stability >= 1:
        return np.where(kept & (weight > 0), weight / (1 + stability), weight)
    return np.where(kept, weight / (1 + stability * np.sign(weight)), weight)


def fit_bonus(
    rounds: Rounds, fresh: Flags, weight: Floats, kept: Flags, stability: float
) -> tuple[float, Flags]:
    """The least extra bonus that keeps enough links, or the most that relevance allows.

    `rounds` has just made the table `fresh` from the bare scores. It is left with the new weights,
    and the table for them is returned with the bonus.
    """
    graph, score = rounds.graph, rounds.weight
    top = np.abs(score[top_links(graph, score)])
    least_score = score[fresh].sum() - RELEVANCE_ALLOWANCE * stability * top.sum()
    yesterday = _yesterday(graph, kept, weight)
    goal = KEPT_GOAL * np.count_nonzero(yesterday & kept)

    def attempt(bonus: float) -> Trial:
        rounds.reweigh(weight + bonus * kept)
        table = best_of_both(graph, yesterday, rounds.run(ADJUSTING), rounds.weight)
        enough = np.count_nonzero(table & kept) >= goal
        return Trial(bonus, table, bool(enough), score[table].sum() < least_score)

    low = high = attempt(0.0)
    if not (low.keeps_enough or low.costs_too_much):
        high = attempt(LARGEST_BONUS * stability * float(top.mean() or 1))
        for _ in range(BISECTIONS if high.keeps_enough or high.costs_too_much else 0):
            middle = attempt(math.sqrt(max(low.bonus, high.bonus / 64) * high.bonus))
            if middle.keeps_enough or middle.costs_too_much:
                high = middle
            else:
                low = middle
    best = low if high.costs_too_much else high
    rounds.reweigh(weight + best.bonus * kept)
    return best.bonus, best.table


def spare_links(graph: Graph, table: Flags, weight: Floats, kept: Flags, bound: float) -> Flags:
    """Gives up the few covered targets that cost the most of yesterday's links, if too many go."""
    yesterday = _yesterday(graph, kept, weight)
    wanted = KEPT_GOAL * np.count_nonzero(yesterday & kept) - np.count_nonzero(table & kept)
    allowance = covered(graph, table).sum() - LEAST_COVERAGE * math.floor(bound + 1e-6)
    edges, group, coverage = differences(graph, table, yesterday)
    saved = np.bincount(group, kept[edges] * np.where(table[edges], -1, 1), len(coverage))
    options = np.flatnonzero((coverage < 0) & (saved > 0))
    undone = np.zeros(len(coverage), np.bool_)
    for option in options[np.argsort(saved[options] / coverage[options], kind="stable")]:
        if wanted <= 0 or allowance < 1:
            break
        if -coverage[option] <= allowance:
            undone[option] = True
            wanted, allowance = wanted - saved[option], allowance + coverage[option]
    table = table.copy()
    table[edges[undone[group]]] ^= True
    return table


def _yesterday(graph: Graph, kept: Flags, weight: Floats) -> Flags:
    """The full table that keeps as many links as today's slots hold."""
    survivors = kept & top_links(graph, np.where(kept, weight, -np.inf))
    return filled(graph, survivors, weight)
