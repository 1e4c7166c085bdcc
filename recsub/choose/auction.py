"""The heaviest table that covers a given set of targets: a min-cost flow, solved by an auction.

Each target adds a subsidy to the weight of its edges, and each page shows the edges that are then
worth most to it, give or take a `step`. A target with too few links raises its subsidy, and one
with too many lowers it. When none has a reason to, no table is better by more than a step for each
link. The step shrinks from phase to phase (Bertsekas' epsilon-scaling).
"""

from typing import NamedTuple

import numpy as np

from recsub.choose.graph import Graph, covered
from recsub.choose.tables import leads, top_links, typical
from recsub.kernel import Flags, Floats, Ints, inline, kernel, prefetch

# In typical differences of weight.
LAST_STEP, LARGEST_LEAD = 0.005, 1e6
SHRINK = 8
# Bids overshoot, and raising is far cheaper than lowering. So a phase starts by taking this many of
# the last one's steps off every subsidy.
RETREAT = 4
# A target that may stay uncovered bids up to this many times the whole range of the weights.
LIMIT_IN_SPREADS = 8
# The edges that the bids of a phase may visit, for each edge of the graph and besides.
QUICK_WORK, MOST_WORK, EXTRA_WORK = 4, 200, 4_000_000


class Auction(NamedTuple):
    # For each edge.
    weight: Floats
    linked: Flags
    # For each target: the links that it must have, those that it has, and its subsidy.
    need: Ints
    inbound: Ints
    subsidy: Floats
    # For each page: its links are shown[seat[u]:seat[u + 1]], and `price` is the least worth there.
    seat: Ints
    shown: Ints
    worth: Floats
    price: Floats
    # A ring of the targets that have a reason to move, each at most once.
    waiting: Ints
    # What a target with no second choice bids beyond its first.
    spread: float
    # The subsidy at which a target gives up.
    limit: float


def best_links(graph: Graph, table: Flags, weight: Floats, top: Flags) -> Flags:
    """Covers what `table` covers. It is `table` itself if that takes too long or needs visits.

    Where one link covers a target, a flow can also choose the targets. All of them bid then, up to
    a limit, and in rare cases the result covers fewer.
    """
    lead, contested = leads(graph, top, weight)
    if graph.need_visits.any() or not lead.any():
        return table
    weight = np.zeros(len(weight))
    weight[contested] = np.clip(lead / typical(lead), -LARGEST_LEAD, LARGEST_LEAD)
    need, highest, limit = graph.need * covered(graph, table), float(np.ptp(weight)), np.inf
    if graph.need.max() == 1 and need.sum() < graph.need.sum():
        need, highest = graph.need, LIMIT_IN_SPREADS * highest
        limit = highest
    phases = max(1, int(np.log(highest / LAST_STEP) / np.log(SHRINK)))
    # Where few targets compete, the last phase alone is the quickest.
    for count, work in ((1, QUICK_WORK), (phases, MOST_WORK)):
        allowed = work * len(weight) + EXTRA_WORK
        linked = _settle(graph, weight, need, limit, top.copy(), count, allowed)
        if linked is not None:
            return linked
    return table


def _settle(
    graph: Graph, weight: Floats, need: Ints, limit: float, linked: Flags, phases: int, work: int
) -> Flags | None:
    subsidy = np.zeros(len(need))
    for phase, step in enumerate(LAST_STEP * float(SHRINK) ** np.arange(phases)[::-1]):
        if phase:
            subsidy = (subsidy - RETREAT * SHRINK * step).clip(0)
            linked = top_links(graph, weight + subsidy[graph.target])
        shown = graph.page_edges[linked[graph.page_edges]]
        auction = Auction(
            weight=weight,
            linked=linked,
            need=need,
            inbound=np.bincount(graph.target[linked], minlength=len(need)).astype(np.int32),
            subsidy=subsidy,
            seat=np.concatenate(([0], np.cumsum(graph.slots))).astype(np.int32),
            shown=shown,
            worth=weight[shown] + subsidy[graph.target[shown]],
            price=np.empty(len(graph.slots)),
            waiting=np.zeros(len(need) + 1, np.int32),
            spread=float(np.ptp(weight)),
            limit=limit,
        )
        if _raise(graph, auction, step, work) < 0:
            return None
        # Every table on the way down covers the targets, so this may stop anywhere.
        _lower(graph, auction, step, EXTRA_WORK)
    return linked


@kernel
def _lower(graph: Graph, auction: Auction, step: float, work: int) -> None:
    """Given enough work, it ends with no subsidy on a target that has links to spare."""
    subsidy, inbound, need = auction.subsidy, auction.inbound, auction.need
    front, back = 0, 0
    for target in range(len(need)):
        auction.waiting[back] = target
        back += inbound[target] > need[target] and subsidy[target] > 0
    while front != back and work >= 0:
        target, front = auction.waiting[front], (front + 1) % len(auction.waiting)
        while inbound[target] > need[target] and subsidy[target] > 0:
            # The link whose page would miss it least, and what that page would show instead.
            old, new, least, second = 0, 0, np.inf, np.inf
            for edge in range(graph.first[target], graph.first[target + 1]):
                if auction.linked[edge]:
                    page = graph.source[edge]
                    work -= graph.page_first[page + 1] - graph.page_first[page]
                    other, worth = _runner_up(graph, auction, page)
                    margin = auction.weight[edge] + subsidy[target] - worth
                    second = min(second, max(least, margin))
                    if margin < least:
                        old, new, least = edge, other, margin
            if least >= subsidy[target]:
                subsidy[target] = 0
                break
            subsidy[target] = max(0.0, subsidy[target] - second - step)
            _replace(graph, auction, old + 0, new + 0)
            gainer = graph.target[new]
            if inbound[gainer] == need[gainer] + 1 and subsidy[gainer] > 0:
                auction.waiting[back], back = gainer, (back + 1) % len(auction.waiting)


@kernel
def _raise(graph: Graph, auction: Auction, step: float, work: int) -> int:
    """Ends when each target has its links or has given up. Returns the work that is left."""
    subsidy, inbound, need = auction.subsidy, auction.inbound, auction.need
    for page in range(len(auction.price)):
        _weakest(auction, page)
    front, back = 0, 0
    for target in range(len(need)):
        auction.waiting[back] = target
        back += inbound[target] < need[target]
    while front != back and work >= 0:
        target, front = auction.waiting[front], (front + 1) % len(auction.waiting)
        _look_ahead(graph, auction, front)
        # Adding 0 widens an int32, or each helper would be compiled for two types of integer.
        edges = range(graph.first[target] + 0, graph.first[target + 1] + 0)
        while inbound[target] < need[target]:
            work -= len(edges)
            new, least, second = 0, np.inf, np.inf
            for edge in edges:
                if not auction.linked[edge]:
                    cost = auction.price[graph.source[edge]] - auction.weight[edge]
                    second = min(second, max(least, cost))
                    if cost < least:
                        new, least = edge, cost
            bid = max(subsidy[target], min(second, least + auction.spread) + step)
            subsidy[target] = min(bid, auction.limit)
            if least + step > auction.limit:
                break
            for edge in edges:
                if auction.linked[edge]:
                    _revalue(graph, auction, edge, subsidy[target])
            old = auction.shown[_weakest(auction, graph.source[new] + 0)] + 0
            _replace(graph, auction, old, new + 0)
            _revalue(graph, auction, new + 0, subsidy[target])
            loser = graph.target[old]
            if inbound[loser] == need[loser] - 1:
                auction.waiting[back], back = loser, (back + 1) % len(auction.waiting)
    return work


@inline
def _look_ahead(graph: Graph, auction: Auction, front: int) -> None:
    """Fetches what the next bids will read. Each stage needs what the one before it fetched."""
    if front + 12 >= len(auction.waiting):
        return
    prefetch(graph.first, auction.waiting[front + 12])
    edge = graph.first[auction.waiting[front + 8]]
    prefetch(graph.source, edge)
    prefetch(auction.weight, edge)
    prefetch(auction.linked, edge)
    target = auction.waiting[front + 3]
    for page in graph.source[graph.first[target] : graph.first[target + 1]]:
        prefetch(auction.price, page)
        prefetch(auction.worth, auction.seat[page])
        prefetch(auction.shown, auction.seat[page])


@inline
def _weakest(auction: Auction, page: int) -> int:
    """The seat of the page's link that is worth least. It brings the page's price up to date."""
    weakest, least = 0, np.inf
    for seat in range(auction.seat[page], auction.seat[page + 1]):
        if auction.worth[seat] < least:
            weakest, least = seat, auction.worth[seat]
    auction.price[page] = least
    return weakest


@inline
def _revalue(graph: Graph, auction: Auction, edge: int, subsidy: float) -> None:
    auction.worth[_seat_of(graph, auction, edge)] = auction.weight[edge] + subsidy
    _weakest(auction, graph.source[edge] + 0)


@inline
def _seat_of(graph: Graph, auction: Auction, edge: int) -> int:
    seat = auction.seat[graph.source[edge]]
    while auction.shown[seat] != edge:
        seat += 1
    return int(seat)


@inline
def _runner_up(graph: Graph, auction: Auction, page: int) -> tuple[int, float]:
    """The page's edge that is worth most among those that it does not show, and its worth."""
    best, most = 0, -np.inf
    for row in range(graph.page_first[page], graph.page_first[page + 1]):
        edge = graph.page_edges[row]
        worth = auction.weight[edge] + auction.subsidy[graph.page_targets[row]]
        if worth > most and not auction.linked[edge]:
            best, most = edge, worth
    return best, most


@inline
def _replace(graph: Graph, auction: Auction, old: int, new: int) -> None:
    auction.shown[_seat_of(graph, auction, old)] = new
    auction.linked[old], auction.linked[new] = False, True
    auction.inbound[graph.target[old]] -= 1
    auction.inbound[graph.target[new]] += 1
