"""One round of the refined algorithm: negotiate links and prices, then repair them into a table."""

from typing import NamedTuple

import numpy as np

from recsub.choose.graph import Graph
from recsub.choose.negotiate import FORCED, negotiate, open_market
from recsub.choose.repair import repair
from recsub.choose.tables import filled, leads, top_links, typical
from recsub.kernel import Flags, Floats, Singles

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


# From prices of 0, and from settled prices.
OPENING, REOPENING = Schedule(0.6, 50), Schedule(0.15, 60)
# Where nearly every target can be covered, there is little to choose but links: the auction's job.
BRIEF = Schedule(0.6, 20)
INSISTING = Schedule(0.3, 150, search_work=100)


class Rounds:
    """Runs rounds on one graph. Each starts from the links and prices that the last one left."""

    def __init__(self, graph: Graph, weight: Floats, min_inbound: int) -> None:
        self.graph, self.weight, self.unit = graph, weight, 1 / min_inbound
        # What a unit of weight is worth in targets, or None where coverage comes first.
        self.score_price: float | None = None
        self.top = top_links(graph, weight)
        # Prices of 0 balance the market only if it starts with every page exactly full.
        free = np.zeros(len(graph.slots), np.float32)
        self.market = open_market(graph, self._gains(), self.top, free)

    def reweigh(self, weight: Floats) -> None:
        self.weight, self.top = weight, top_links(self.graph, weight)
        self.market.gain[:] = self._gains()

    def put_price_on_score(self, price: float) -> None:
        self.score_price = price
        self.market.gain[:] = self._gains()

    def run(self, schedule: Schedule) -> Flags:
        """A full table: every page has a link in each of its slots."""
        graph, market, last_step = self.graph, self.market, LAST_STEP * self.unit
        negotiate(graph, market, schedule.first_step * self.unit, last_step, schedule.sweeps)
        work = schedule.search_work * len(self.weight) + EXTRA_SEARCH_WORK
        links = repair(graph, market, last_step / 2, work, at_any_cost=self.score_price is None)
        return filled(graph, links, self.weight)

    def _gains(self) -> Singles:
        """Each edge's lead over its page's last top link, in units of a target's reward."""
        lead, contested = leads(self.graph, self.top, self.weight)
        gain = np.where(self.top, np.float32(FORCED), np.float32(-FORCED))
        if self.score_price is not None:
            gain[contested] = np.clip(self.score_price * lead, -FORCED, FORCED)
            return gain
        lead /= LINEAR_RANGE * typical(lead)
        lead = TYPICAL_GAIN * LINEAR_RANGE * np.arcsinh(lead, out=lead)
        gain[contested] = self.unit * np.clip(lead, -LARGEST_GAIN, LARGEST_GAIN, out=lead)
        return gain

    def heed_weights_less(self) -> None:
        """Where slots are very scarce, large gains can outbid a target."""
        gain = self.market.gain
        gain[abs(gain) != FORCED] /= 4
