"""Algorithm 2 of the paper: each tail page in turn takes the links it needs, or none.

The paper leaves two choices free. Targets go in order of fewest candidates, and each takes the
sources with the least remaining demand for each free slot, after those that it had yesterday.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import polars as pl

from recsub.choose.demand import USABLE, cheap_prices, claims, count_demand
from recsub.choose.kernel import Flags, Floats, Ints, Longs, column, inline, kernel
from recsub.choose.problem import Choice, Problem
from recsub.choose.result import write_choice
from recsub.choose.stream import sorted_batches, whole_groups

ORDER = pl.col("candidates").cast(pl.Int64) * 2**31 + pl.col("target")


class Edges(NamedTuple):
    """Usable edges of whole targets. The edges of one target come together, in any order."""

    source: Ints
    kept: Flags
    candidates: Ints
    need: Ints
    need_visits: Floats
    claim: Longs


class Pages(NamedTuple):
    """All that greedy remembers between batches."""

    free_slots: Ints
    # The claims of each page's edges that are still to come.
    demand: Longs
    visits: Floats


def choose(problem: Problem) -> Choice:
    demand = count_demand(problem)
    links = _links(problem, demand.claims.copy())
    return write_choice(problem, "greedy", links, cheap_prices(problem, demand))


def take(edges: Edges, pages: Pages) -> Flags:
    """Which of the edges become links. It brings `pages` up to date."""
    chosen = np.zeros(len(edges.source), np.bool_)
    _take(edges, pages, chosen, np.empty(len(pages.free_slots), np.int64))
    return chosen


def _links(problem: Problem, demand: Longs) -> Iterator[pl.DataFrame]:
    pages = Pages(np.array(problem.free_slots, np.int32), demand, np.array(problem.visits, float))
    columns = ["source", "target", "kept", "candidates", "need"]
    columns += ["need_visits"] if problem.weighted else []
    for batch in whole_groups(sorted_batches(problem, ORDER, columns), "target"):
        rows = batch.filter(USABLE)
        need, candidates = column(rows, "need"), column(rows, "candidates")
        edges = Edges(
            source=column(rows, "source"),
            kept=column(rows, "kept"),
            candidates=candidates,
            need=need,
            need_visits=column(rows, "need_visits") if problem.weighted else np.zeros(rows.height),
            claim=claims(need, candidates),
        )
        yield rows.select("source", "target").filter(take(edges, pages))


@kernel
def _take(edges: Edges, pages: Pages, chosen: Flags, options: Longs) -> None:
    source, first = edges.source, 0
    while first < len(source):
        count = 0
        for edge in range(first, first + edges.candidates[first]):
            pages.demand[source[edge]] -= edges.claim[edge]
            if pages.free_slots[source[edge]] > 0:
                options[count] = edge
                count += 1
        links = edges.need[first] if count >= edges.need[first] else 0
        missing = edges.need_visits[first]
        if links and missing > 0:
            links = _busiest_first(options[:count], source, pages.visits, links, missing)
        # options[:links] would cover the target. From the last, each gives way to the best option
        # that is not taken and leaves enough visits.
        spare = -missing
        for edge in options[:links]:
            spare += pages.visits[source[edge]]
        for place in range(links - 1, -1, -1):
            best = options[place]
            spare -= pages.visits[source[best]]
            for edge in options[place + 1 : count]:
                if chosen[edge] or (missing > 0 and spare + pages.visits[source[edge]] < 0):
                    continue
                if _is_better(edge, best, edges, pages):
                    best = edge
            chosen[best] = True
            pages.free_slots[source[best]] -= 1
            spare += pages.visits[source[best]]
        first += edges.candidates[first]


@inline
def _is_better(edge: int, other: int, edges: Edges, pages: Pages) -> bool:
    """Yesterday's link, then the least demand for each free slot, then the lowest page number."""
    if edges.kept[edge] != edges.kept[other]:
        return bool(edges.kept[edge])
    page, rival = edges.source[edge], edges.source[other]
    lead = (
        pages.demand[rival] * pages.free_slots[page] - pages.demand[page] * pages.free_slots[rival]
    )
    return bool(lead > 0 or (lead == 0 and page < rival))


@inline
def _busiest_first(options: Longs, source: Ints, visits: Floats, need: int, missing: float) -> int:
    """Moves the busiest sources to the front until they cover the target. Counts them, or 0."""
    for place in range(len(options)):
        for other in range(place + 1, len(options)):
            page, rival = source[options[other]], source[options[place]]
            if visits[page] > visits[rival] or (visits[page] == visits[rival] and page < rival):
                options[place], options[other] = options[other], options[place]
        busiest = visits[source[options[place]]]
        if busiest * (len(options) - place) < missing:
            break
        missing -= busiest
        if place + 1 >= need and missing <= 0:
            return place + 1
    return 0
