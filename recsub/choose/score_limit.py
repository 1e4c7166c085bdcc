"""Covers the most targets that a limit on the loss of score allows, and proves it.

At a price m for a unit of score, the best table has the highest covered + m * score. Two such
tables bracket the limit, and each next price is the slope between them. The last table within the
limit then takes as much of the other as it can afford.
"""

from typing import NamedTuple

import numpy as np

from recsub.choose.certificate import Certificate, is_near, under_limit
from recsub.choose.crossing import swaps_between
from recsub.choose.graph import Graph, covered
from recsub.choose.rounds import OPENING, REOPENING, Rounds
from recsub.choose.tables import tidied, top_links
from recsub.kernel import Flags, Floats

MOST_PRICES = 12
# Beyond this many targets for a mean score, rounding errors would show in the bound.
HIGHEST_PRICE = 1e4


class _Point(NamedTuple):
    table: Flags
    covered: int
    score: float


def within_limit(
    graph: Graph, score: Floats, least: float, min_inbound: int, widest: Flags, proof: Certificate
) -> tuple[Flags, Certificate]:
    """`widest` and `proof` are the table and the certificate that know no limit."""

    def point(table: Flags) -> _Point:
        return _Point(table, int(covered(graph, table).sum()), float(score[table].sum()))

    within, beyond = point(top_links(graph, score)), point(widest)
    best, rounds = within, Rounds(graph, score, min_inbound)
    highest = HIGHEST_PRICE / (np.abs(score[within.table]).mean() or 1)
    for attempt in range(MOST_PRICES):
        table = affordable(graph, within.table, beyond.table, score, score, least)
        best = point(affordable(graph, best.table, table, score, score, least))
        best = max(best, point(table), key=lambda each: (each.covered, each.score))
        if is_near(best.covered, proof.bound):
            break
        slope = max(1, beyond.covered - within.covered) / max(within.score - beyond.score, 1e-300)
        price = float(min(slope, highest))
        rounds.put_price_on_score(price)
        table = rounds.run(REOPENING if attempt else OPENING)
        for other in (within, beyond):
            swaps = swaps_between(graph, table, other.table)
            table = swaps.apply(swaps.coverage + price * swaps.change(score) > 0)
        found = point(tidied(graph, table, score, rounds.top)[0])
        within, beyond = (found, beyond) if found.score >= least else (within, found)
        tighter = under_limit(graph, score, least, price, rounds.market.price)
        proof = min(proof, tighter, key=lambda each: each.bound)
    return best.table, proof


def affordable(
    graph: Graph, ours: Flags, theirs: Flags, weight: Floats, score: Floats, least: float
) -> Flags:
    """`ours`, with those better parts of `theirs` that leave it a score of `least`.

    The parts that bring the most coverage for their cost come first, then the most weight.
    """
    swaps = swaps_between(graph, ours, theirs)
    better, cost = swaps.better(weight), -swaps.change(score)
    taken = better & (cost <= 0)
    left = score[ours].sum() - least - cost[taken].sum()
    dear = np.flatnonzero(better & ~taken)
    order = np.lexsort((swaps.change(weight)[dear] / cost[dear], swaps.coverage[dear] / cost[dear]))
    for swap in dear[order[::-1]]:
        if cost[swap] <= left:
            taken[swap], left = True, left - cost[swap]
    return swaps.apply(taken)
