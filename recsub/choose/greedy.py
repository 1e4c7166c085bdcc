"""Algorithm 2 of the paper: each tail page in turn takes the links it needs, or none.

The paper leaves two choices free. Targets go in order of fewest candidates, and each takes the
sources with the least remaining demand for each free slot, after those that it had yesterday.
"""

from collections.abc import Iterator

import numpy as np
import polars as pl

from recsub.choose.demand import USABLE, cheap_prices, count_demand
from recsub.choose.kernel import Flags, Floats, Ints, column, kernel
from recsub.choose.problem import Choice, Problem
from recsub.choose.result import write_choice
from recsub.choose.stream import sorted_batches, whole_groups

ORDER = pl.col("candidates").cast(pl.Int64) * 2**31 + pl.col("target")


def choose(problem: Problem) -> Choice:
    demand = count_demand(problem)
    prices = cheap_prices(problem, demand)
    return write_choice(problem, "greedy", _links(problem, demand.edges.copy()), prices)


def _links(problem: Problem, demand: Ints) -> Iterator[pl.DataFrame]:
    free_slots = np.array(problem.free_slots, np.int32)
    visits = np.array(problem.visits, np.float64)
    columns = ["source", "target", "kept", "candidates", "need"]
    columns += ["need_visits"] if problem.weighted else []
    for batch in whole_groups(sorted_batches(problem, ORDER, columns), "target"):
        rows = batch.filter(USABLE)
        edges = (column(rows, name) for name in ("source", "kept", "candidates", "need"))
        source, kept, candidates, need = edges
        need_visits = column(rows, "need_visits") if problem.weighted else np.zeros(rows.height)
        yield rows.filter(
            take(source, kept, candidates, need, need_visits, visits, free_slots, demand)
        ).select("source", "target")


@kernel
def take(
    source: Ints,
    kept: Flags,
    candidates: Ints,
    need: Ints,
    need_visits: Floats,
    visits: Floats,
    free_slots: Ints,
    demand: Ints,
) -> Flags:
    """Marks the edges that are taken. The rows are whole targets, each with its edges in any order.

    `free_slots` and `demand` are kept up to date: `demand` counts a page's edges still to come.
    """
    chosen = np.zeros(len(source), np.bool_)
    options = np.empty(len(source), np.int32)
    first = 0
    while first < len(source):
        count = 0
        for edge in range(first, first + candidates[first]):
            demand[source[edge]] -= 1
            if free_slots[source[edge]] > 0:
                options[count] = edge
                count += 1
        links = need[first] if count >= need[first] else 0
        missing = need_visits[first]
        if links and missing > 0:
            links = _busiest_first(options[:count], source, visits, links, missing)
        # options[:links] would cover the target. From the last, each gives way to the best option
        # that is not taken and leaves enough visits.
        spare = -missing
        for place in range(links):
            spare += visits[source[options[place]]]
        for place in range(links - 1, -1, -1):
            best = options[place]
            spare -= visits[source[best]]
            for edge in options[place + 1 : count]:
                if chosen[edge] or (missing > 0 and spare + visits[source[edge]] < 0):
                    continue
                if _is_better(edge, best, source, kept, free_slots, demand):
                    best = edge
            chosen[best] = True
            free_slots[source[best]] -= 1
            spare += visits[source[best]]
        first += candidates[first]
    return chosen


@kernel
def _is_better(
    edge: int, other: int, source: Ints, kept: Flags, free_slots: Ints, demand: Ints
) -> bool:
    """Yesterday's link, then the least demand for each free slot, then the lowest page number."""
    if kept[edge] != kept[other]:
        return bool(kept[edge])
    page, rival = source[edge], source[other]
    lead = np.int64(demand[rival]) * free_slots[page] - np.int64(demand[page]) * free_slots[rival]
    return bool(lead > 0 or (lead == 0 and page < rival))


@kernel
def _busiest_first(options: Ints, source: Ints, visits: Floats, need: int, missing: float) -> int:
    """Moves the busiest sources to the front until they cover the target. Counts them, or 0."""
    total = 0.0
    for edge in options:
        total += visits[source[edge]]
    if total < missing:
        return 0
    for place in range(len(options)):
        for other in range(place + 1, len(options)):
            page, rival = source[options[other]], source[options[place]]
            if visits[page] > visits[rival] or (visits[page] == visits[rival] and page < rival):
                options[place], options[other] = options[other], options[place]
        missing -= visits[source[options[place]]]
        if place + 1 >= need and missing <= 0:
            return place + 1
    return 0
