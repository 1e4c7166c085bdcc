"""Hopcroft and Karp's matching, where a page may take several targets."""

from typing import NamedTuple

import numpy as np

from recsub.kernel import Flags, Ints, kernel

NONE = -1


class Matching(NamedTuple):
    # Target t's edges are first[t]:first[t + 1], in order of preference.
    first: Ints
    source: Ints
    # Each target's edge, or NONE.
    edge: Ints
    # Page u has the seats seat_first[u]:seat_first[u + 1]. Its targets fill the first load[u].
    seat_first: Ints
    seats: Ints
    load: Ints
    # How many pages a path passes before it reaches each page, or NONE.
    level: Ints
    # The next edge of each target, and the next seat of each page, that a search has yet to try.
    next_edge: Ints
    next_seat: Ints
    queue: Ints


def match(
    first: Ints, source: Ints, slots: Ints, wanted: Flags, start: Ints, longest: int
) -> tuple[Ints, Flags]:
    """Grows a matching of the `wanted` targets until no path of `longest` edges or fewer adds one.

    It begins with those of the edges `start`, at most one for each target, that fit. It returns the
    matched edges, and the pages that paths from the unmatched targets reach. For a maximum matching
    those pages are a minimum cut.
    """
    targets, pages = len(wanted), len(slots)
    seat_first = np.concatenate(([0], np.cumsum(slots))).astype(np.int32)
    state = Matching(
        first=first,
        source=source,
        edge=np.full(targets, NONE, np.int32),
        seat_first=seat_first,
        seats=np.empty(seat_first[-1], np.int32),
        load=np.zeros(pages, np.int32),
        level=np.empty(pages, np.int32),
        next_edge=np.empty(targets, np.int32),
        next_seat=np.empty(pages, np.int32),
        queue=np.empty(targets + 1, np.int32),
    )
    _seat(state, start, (np.searchsorted(first, start, "right") - 1).astype(np.int32))
    while True:
        waiting = np.flatnonzero(wanted & (state.edge == NONE)).astype(np.int32)
        state.level[:], state.next_edge[:], state.next_seat[:] = NONE, first[:-1], 0
        if not _layer(state, waiting, (longest + 1) // 2):
            return state.edge[state.edge != NONE], state.level != NONE
        _augment(state, waiting)


@kernel
def _seat(state: Matching, edges: Ints, targets: Ints) -> None:
    for index, edge in enumerate(edges):
        page = state.source[edge]
        seat = state.seat_first[page] + state.load[page]
        if seat < state.seat_first[page + 1]:
            state.seats[seat], state.edge[targets[index]] = targets[index], edge
            state.load[page] += 1


@kernel
def _layer(state: Matching, waiting: Ints, levels: int) -> bool:
    """Searches breadth first from the waiting targets. Returns whether it saw a page with room."""
    for place, target in enumerate(waiting):
        state.queue[place] = target
    done, size, found = 0, len(waiting), False
    while done < size:
        target = state.queue[done]
        done += 1
        level = 0 if done <= len(waiting) else state.level[state.source[state.edge[target]]] + 1
        if level >= levels:
            break
        for page in state.source[state.first[target] : state.first[target + 1]]:
            if state.level[page] == NONE:
                state.level[page] = level
                seat = state.seat_first[page]
                found |= seat + state.load[page] < state.seat_first[page + 1]
                for holder in state.seats[seat : seat + state.load[page]]:
                    state.queue[size] = holder
                    size += 1
    return found


@kernel
def _augment(state: Matching, waiting: Ints) -> None:
    """Follows rising levels, depth first. The target path[d] looks for a page of level d."""
    path = state.queue
    for root in waiting:
        path[0], depth = root, 0
        while depth >= 0:
            target = path[depth]
            if state.next_edge[target] == state.first[target + 1]:
                depth -= 1
                continue
            page = state.source[state.next_edge[target]]
            seat = state.seat_first[page]
            if state.level[page] != depth:
                state.next_edge[target] += 1
            elif seat + state.load[page] < state.seat_first[page + 1]:
                # Each target on the path takes the seat that the next one leaves.
                state.load[page] += 1
                for step in range(depth, -1, -1):
                    edge = state.next_edge[path[step]]
                    page = state.source[edge]
                    taken = state.load[page] if step == depth else state.next_seat[page]
                    state.seats[state.seat_first[page] + taken - 1] = path[step]
                    state.edge[path[step]] = edge
                    state.next_edge[path[step]] = state.first[path[step] + 1]
                break
            elif state.next_seat[page] < state.load[page]:
                depth += 1
                path[depth] = state.seats[seat + state.next_seat[page]]
                state.next_seat[page] += 1
            else:
                state.next_edge[target] += 1
