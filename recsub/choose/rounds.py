"""One round of the refined algorithm: negotiate links and prices, then repair them into a table."""

from typing import NamedTuple

import numpy as np

from recsub.choose.graph import Graph, covered
from recsub.choose.kernel import Flags, Floats, Singles
from recsub.choose.negotiate import FORCED, Market, negotiate, open_market
from recsub.choose.repair import repair
from recsub.choose.tables import filled, top_links

# Gains and steps are in units of 1/a, which is one link's share of its target's reward.
# The gain of a link that is one typical difference above its page's cut-off.
TYPICAL_GAIN = 0.04
# Beyond this many typical differences a gain grows as the logarithm, up to the largest.
LINEAR_RANGE, LARGEST_GAIN = 4, 0.9
LAST_STEP = 0.002
# Added to every repair's work, so that small graphs are searched to the end.
EXTRA_SEARCH_WORK = 4_000_000


class Schedule(NamedTuple):
    first_step: float
    sweeps: int
    # The edges that the repair's searches may visit, for each edge of the graph.
    search_work: int = 8


# From prices of 0, from settled prices, and from those after a small change of weights.
OPENING, REOPENING, ADJUSTING = Schedule(0.6, 100), Schedule(0.15, 60), Schedule(0.08, 30)
INSISTING = Schedule(0.3, 150, search_work=100)


class Rounds:
    """Runs rounds on one graph. Each starts from the links and prices that the last one left."""

    def __init__(self, graph: Graph, weight: Floats, min_inbound: int) -> None:
        self.graph, self.weight, self.unit = graph, weight, 1 / min_inbound
        # Prices of 0 balance the market only if it starts with every page exactly full.
        top, free = top_links(graph, weight), np.zeros(len(graph.slots), np.float32)
        self.market = open_market(graph, self._gains(top), top, free)

    def reweigh(self, weight: Floats) -> None:
        self.weight = weight
        self.market.gain[:] = self._gains(top_links(self.graph, weight))

    def run(self, schedule: Schedule) -> Flags:
        """A full table: every page has a link in each of its slots."""
        return self._round(self.graph, self.market, schedule)

    def relink(self, table: Flags) -> Flags:
        """A table that aims at just the targets that `table` covers, by the heaviest links."""
        aim = covered(self.graph, table)
        graph = self.graph._replace(
            need=self.graph.need * aim, need_visits=self.graph.need_visits * aim
        )
        return self._round(
            graph, open_market(graph, self.market.gain, table, self.market.price), REOPENING
        )

    def _round(self, graph: Graph, market: Market, schedule: Schedule) -> Flags:
        last_step = LAST_STEP * self.unit
        negotiate(graph, market, schedule.first_step * self.unit, last_step, schedule.sweeps)
        work = schedule.search_work * len(self.weight) + EXTRA_SEARCH_WORK
        return filled(graph, repair(graph, market, last_step / 2, work), self.weight)

    def _gains(self, top: Flags) -> Singles:
        """Each edge's lead over its page's last top link, small beside a target's reward."""
        graph, weight = self.graph, self.weight
        cutoff = np.full(len(graph.slots), np.inf)
        np.minimum.at(cutoff, graph.source[top], weight[top])
        contested = ((graph.slots > 0) & (graph.slots < np.diff(graph.page_first)))[graph.source]
        lead = weight[contested] - cutoff[graph.source[contested]]
        lead /= LINEAR_RANGE * _typical(lead)
        lead = TYPICAL_GAIN * LINEAR_RANGE * np.arcsinh(lead, out=lead)
        gain = np.where(top, np.float32(FORCED), np.float32(-FORCED))
        gain[contested] = self.unit * np.clip(lead, -LARGEST_GAIN, LARGEST_GAIN, out=lead)
        return gain


def _typical(differences: Floats) -> float:
    """Their mean size. The largest hundredth is capped, or a few outliers would drown the rest."""
    sizes = np.abs(differences[differences != 0])
    if not len(sizes):
        return 1.0
    cap = np.quantile(sizes[:: 1 + len(sizes) // 100_000], 0.99, method="lower")
    return float(np.minimum(sizes, cap).sum() / len(differences))
