"""Turns nearly feasible links into a table, then covers more targets by alternating paths.

A path starts at a page with one link too many. The page drops a link, the target that lost it takes
another page, and so on, until a page has a spare slot or a target can do without the link. No
target loses its cover on the way. Paths are cheapest first at the negotiated prices, so that they
cost little score.
"""

from typing import NamedTuple, cast

import numpy as np

from recsub.choose.graph import Graph
from recsub.choose.negotiate import Market
from recsub.kernel import Flags, Floats, Ints, Longs, Singles, inline, kernel

# A failed search that saw this many pages closes them all, though a slot or two may be left there.
LARGE_REGION = 200
# Work is counted in edges. A search may use a share of what is left, and at least SHORT_SEARCH.
SEARCHES_IN_RESERVE, SHORT_SEARCH = 8, 50
# After this much work a search goes breadth first: the room that is left lies behind dear steps.
CAREFUL_SEARCH = 3000
# For each early pass: the dearest path, in steps, and the longest search.
NEAR_PASSES = (12, 150), (50, 600)
CLOSED = 2**31 - 1
# Not a plain -1: numba would compile a second copy of each function that it is passed to.
NOWHERE = cast(int, np.int64(-1))


class Table(NamedTuple):
    linked: Flags
    # Each page's links are shown[page_first[u]:][:load[u]].
    shown: Ints
    load: Ints
    # Each target's links, and the visits of their sources.
    inbound: Ints
    traffic: Floats


class Search(NamedTuple):
    # What a link gains, less its page's price, and the cost of one step of a path.
    value: Singles
    step_cost: float
    # The most that a path may cost, and the most work that its search may take.
    dearest: float
    longest: int
    # The number of the last search that saw each page and target, or CLOSED for a page.
    page_mark: Ints
    target_mark: Ints
    # The step that reached each page: the edge that it gains, and the one that its target loses.
    gained: Longs
    lost: Longs
    distance: Singles
    heap: Ints
    reached: Ints
    # The edges flipped for the target in hand, to undo them.
    journal: Longs
    # Indexed by the constants below.
    counts: Longs


SEARCHES, REACHED, FLIPS, WORK_LEFT = range(4)


def repair(graph: Graph, market: Market, step_cost: float, work: int, at_any_cost: bool) -> Flags:
    """Links that overload no page. Targets are covered in order of margin, the highest first."""
    pages, targets, edges = len(graph.slots), len(graph.need), len(graph.source)
    margin = market.margin
    table = Table(
        linked=np.zeros(edges, np.bool_),
        shown=np.empty(edges, np.int32),
        load=np.zeros(pages, np.int32),
        inbound=np.zeros(targets, np.int32),
        traffic=np.zeros(targets),
    )
    search = Search(
        value=market.gain - market.price[graph.source],
        step_cost=step_cost,
        dearest=np.inf,
        longest=work,
        page_mark=np.where(graph.slots > 0, 0, CLOSED).astype(np.int32),
        target_mark=np.zeros(targets, np.int32),
        gained=np.empty(pages, np.int64),
        lost=np.empty(pages, np.int64),
        distance=np.empty(pages, np.float32),
        heap=np.empty(pages + 1, np.int32),
        reached=np.empty(pages, np.int32),
        journal=np.empty(4 * pages + 4, np.int64),
        counts=np.zeros(4, np.int64),
    )
    _unload(graph, table, search, market.linked, margin)
    # Spare slots go first to targets that are near them and lose little, then to any.
    for dearest, longest in NEAR_PASSES:
        waiting = _waiting(graph, table, margin)
        search.counts[WORK_LEFT] = edges + work // 20
        waiting = waiting[margin[waiting] > -dearest * step_cost]
        _cover(graph, table, search._replace(dearest=dearest * step_cost, longest=longest), waiting)
    if at_any_cost:
        search.counts[WORK_LEFT] = work
        _cover(graph, table, search, _waiting(graph, table, margin))
    return table.linked


def _waiting(graph: Graph, table: Table, margin: Singles) -> Ints:
    short = (table.inbound < graph.need) | (table.traffic < graph.need_visits)
    waiting = np.flatnonzero(short).astype(np.int32)
    return waiting[np.argsort(-margin[waiting], kind="stable")]


@kernel
def _unload(graph: Graph, table: Table, search: Search, linked: Flags, margin: Singles) -> None:
    """Enters the links. Where a page has too many, its least valued target loses one."""
    for edge in range(len(linked)):
        if linked[edge]:
            _flip(graph, table, edge)
    for page in range(len(graph.slots)):
        while table.load[page] > graph.slots[page]:
            weakest, least = NOWHERE, np.inf
            for edge in table.shown[graph.page_first[page] :][: table.load[page]]:
                loss = search.value[edge]
                if not _is_spare(graph, table, edge):
                    loss = 4 + margin[graph.target[edge]]
                if loss < least:
                    weakest, least = edge, loss
            _flip(graph, table, weakest)


@kernel
def _cover(graph: Graph, table: Table, search: Search, waiting: Ints) -> None:
    """Gives each target all the links that it lacks, or none. No page is left overloaded."""
    for target in waiting:
        if search.counts[WORK_LEFT] < 0 and search.dearest < np.inf:
            break
        search.counts[FLIPS] = 0
        added = _add_links(graph, table, search, target)
        done = _lacks(graph, table, target) == 0
        for edge in search.journal[:added]:
            page = graph.source[edge]
            if done and table.load[page] > graph.slots[page]:
                done = _relieve(graph, table, search, page)
                if not done and _is_dead_end(graph, table, search, target):
                    for seen in search.reached[: search.counts[REACHED]]:
                        search.page_mark[seen] = CLOSED
        if not done:
            for edge in search.journal[: search.counts[FLIPS]]:
                _flip(graph, table, edge)


@inline
def _is_dead_end(graph: Graph, table: Table, search: Search, target: int) -> bool:
    """Whether the pages of a failed search will have no room once the target has given up."""
    if search.counts[REACHED] >= LARGE_REGION:
        return True
    for edge in range(graph.first[target], graph.first[target + 1]):
        page = graph.source[edge]
        seen = search.page_mark[page] == search.counts[SEARCHES]
        if seen and table.linked[edge] and table.load[page] <= graph.slots[page]:
            return False
    return True


@inline
def _add_links(graph: Graph, table: Table, search: Search, target: int) -> int:
    """Links the target from its best open pages, full or not, until it is covered. Counts them."""
    while _lacks(graph, table, target):
        missing = graph.need_visits[target] - table.traffic[target]
        best, least = NOWHERE, np.inf
        for edge in range(graph.first[target], graph.first[target + 1]):
            page = graph.source[edge]
            if table.linked[edge] or search.page_mark[page] == CLOSED:
                continue
            cost = search.step_cost + max(0.0, -search.value[edge])
            if missing > 0:
                cost *= missing / max(1e-9, min(missing, graph.visits[page]))
            if cost < least:
                best, least = edge, cost
        if best == NOWHERE:
            break
        _record(graph, table, search, best)
    return int(search.counts[FLIPS])


@inline
def _relieve(graph: Graph, table: Table, search: Search, start: int) -> bool:
    """Takes one link off `start` by the cheapest path found. If none, `reached` has no way out."""
    counts, page_mark, distance = search.counts, search.page_mark, search.distance
    counts[SEARCHES] += 1
    mark = counts[SEARCHES]
    page_mark[start], distance[start], search.reached[0], search.heap[1] = mark, 0, start, start
    # A literal 1 would compile a second copy of the heap's functions.
    reached, queued, swept, work = 1, int(np.int64(1)), 0, 0
    end, dropped, least = NOWHERE, NOWHERE, search.dearest
    limit = max(SHORT_SEARCH, min(search.longest, counts[WORK_LEFT] // SEARCHES_IN_RESERVE))
    while swept < reached:
        if end != NOWHERE:  # A cheaper path is worth only so much more work.
            limit = min(limit, work + CAREFUL_SEARCH // 4)
        if work > limit:
            reached = 0  # Nothing is proven about the pages seen.
            break
        if work < CAREFUL_SEARCH:
            if not queued or distance[search.heap[1]] >= least:
                break
            page = _pop(search.heap, distance, queued)
            queued -= 1
        else:
            page = search.reached[swept]
            swept += 1
        for old in table.shown[graph.page_first[page] :][: table.load[page]]:
            target = graph.target[old]
            work += 1
            if search.target_mark[target] == mark:
                continue
            if _is_spare(graph, table, old):
                cost = distance[page] + max(0.0, search.value[old])
                if cost < least:
                    end, dropped, least = page, old, cost
                continue
            search.target_mark[target] = mark
            work += graph.first[target + 1] - graph.first[target]
            missing = 0.0
            if graph.need_visits[target] > 0:
                missing = graph.need_visits[target] - table.traffic[target] + graph.visits[page]
            for new in range(graph.first[target], graph.first[target + 1]):
                other = graph.source[new]
                if table.linked[new] or page_mark[other] >= mark:
                    continue
                if missing > 0 and graph.visits[other] < missing:
                    continue
                cost = search.step_cost + max(0.0, search.value[old] - search.value[new])
                page_mark[other], distance[other] = mark, distance[page] + cost
                search.gained[other], search.lost[other] = new, old
                search.reached[reached] = other
                reached += 1
                if work < CAREFUL_SEARCH:
                    queued += 1
                    _push(search.heap, distance, queued, other)
                if table.load[other] < graph.slots[other] and distance[other] < least:
                    end, dropped, least = other, NOWHERE, distance[other]
    counts[WORK_LEFT] -= work
    counts[REACHED] = reached if search.dearest == np.inf else 0
    if end == NOWHERE or counts[FLIPS] + 2 * len(page_mark) >= len(search.journal):
        return False
    if dropped != NOWHERE:
        _record(graph, table, search, dropped)
    while end != start:
        _record(graph, table, search, search.gained[end])
        _record(graph, table, search, search.lost[end])
        end = graph.source[search.lost[end]]
    return True


@inline
def _lacks(graph: Graph, table: Table, target: int) -> bool:
    short = graph.need_visits[target] > 0 and table.traffic[target] < graph.need_visits[target]
    return bool(short or table.inbound[target] < graph.need[target])


@inline
def _is_spare(graph: Graph, table: Table, edge: int) -> bool:
    """Whether dropping the link leaves its target as covered, or as uncovered, as it was."""
    target = graph.target[edge]
    if graph.need_visits[target] == 0:
        return bool(table.inbound[target] != graph.need[target])
    spare_visits = table.traffic[target] - graph.need_visits[target]
    if spare_visits < 0 or table.inbound[target] < graph.need[target]:
        return True
    enough = spare_visits >= graph.visits[graph.source[edge]]
    return bool(enough and table.inbound[target] > graph.need[target])


@inline
def _record(graph: Graph, table: Table, search: Search, edge: int) -> None:
    _flip(graph, table, edge)
    search.journal[search.counts[FLIPS]] = edge
    search.counts[FLIPS] += 1


@inline
def _flip(graph: Graph, table: Table, edge: int) -> None:
    page, target = graph.source[edge], graph.target[edge]
    last = graph.page_first[page] + table.load[page]
    change = -1 if table.linked[edge] else 1
    if table.linked[edge]:
        place = last - 1
        while table.shown[place] != edge:
            place -= 1
        table.shown[place] = table.shown[last - 1]
    else:
        table.shown[last] = edge
    table.linked[edge] = change > 0
    table.load[page] += change
    table.inbound[target] += change
    table.traffic[target] += change * graph.visits[page]


@inline
def _push(heap: Ints, distance: Singles, size: int, page: int) -> None:
    """Adds a page to the binary heap, which then fills heap[1:size + 1]."""
    while size > 1 and distance[heap[size // 2]] > distance[page]:
        heap[size] = heap[size // 2]
        size //= 2
    heap[size] = page


@inline
def _pop(heap: Ints, distance: Singles, size: int) -> int:
    """Removes the nearest page from the binary heap in heap[1:size + 1]."""
    nearest, page, place = heap[1], heap[size], 1
    while 2 * place < size:
        child = 2 * place
        if child + 1 < size and distance[heap[child + 1]] < distance[heap[child]]:
            child += 1
        if distance[heap[child]] >= distance[page]:
            break
        heap[place] = heap[child]
        place = child
    heap[place] = page
    return int(nearest)
