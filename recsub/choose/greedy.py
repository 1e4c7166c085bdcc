"""Algorithm 2 of the paper: each tail page in turn takes the links it needs, or none.

The paper leaves two choices free. Targets go in order of fewest candidates, and each takes the
sources that it had yesterday, then those that give up the least score and are least in demand.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import polars as pl

from recsub.choose.crossing import swaps_between
from recsub.choose.demand import (
    USABLE,
    WHOLE_CLAIM,
    Demand,
    cheap_prices,
    claims,
    count_demand,
    losses,
)
from recsub.choose.graph import among, covered, link_frame, load
from recsub.choose.problem import Choice, Problem
from recsub.choose.result import write_choice
from recsub.choose.stream import sorted_batches, whole_groups
from recsub.kernel import Flags, Floats, Ints, Longs, Singles, column, inline, kernel

ORDER = pl.col("candidates").cast(pl.Int64) * 2**31 + pl.col("target")
# A typical loss of score counts as much as this many more claims on each free slot.
LOSS_IN_CLAIMS = 0.5
# In typical losses. It keeps the sums within an integer.
LARGEST_LOSS = 1000


class Edges(NamedTuple):
    """Usable edges of whole targets. The edges of one target come together, in any order."""

    source: Ints
    kept: Flags
    # The score that the source gives up for this link, as a share of a typical loss.
    loss: Singles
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
    links = _links(problem, demand, problem.stability > 0)
    if problem.stability:
        links = _as_wide(problem, links, _links(problem, demand, False))
    return write_choice(problem, "greedy", [links], cheap_prices(problem, demand))


def take(edges: Edges, pages: Pages) -> Flags:
    """Which of the edges become links. It brings `pages` up to date."""
    chosen = np.zeros(len(edges.source), np.bool_)
    _take(edges, pages, chosen, np.empty(len(pages.free_slots), np.int64))
    return chosen


def _links(problem: Problem, demand: Demand, keeping: bool) -> pl.DataFrame:
    """The chosen rows of the edges file. With `keeping`, yesterday's links go first."""
    free_slots, visits = np.array(problem.free_slots, np.int32), np.array(problem.visits, float)
    pages = Pages(free_slots, demand.claims.copy(), visits)
    columns = ["source", "target", "score", "kept", "candidates", "need"]
    columns += ["need_visits"] if problem.weighted else []
    chosen = [pl.read_parquet(problem.edges, columns=columns, n_rows=0, glob=False)]
    for batch in whole_groups(sorted_batches(problem, ORDER, columns), "target"):
        rows = batch.filter(USABLE)
        source, need, candidates = (column(rows, name) for name in ("source", "need", "candidates"))
        loss = losses(problem, source, column(rows, "score")) / demand.typical_loss
        edges = Edges(
            source=source,
            kept=column(rows, "kept") & keeping,
            loss=np.minimum(loss, LARGEST_LOSS).astype(np.float32),
            candidates=candidates,
            need=need,
            need_visits=column(rows, "need_visits") if problem.weighted else np.zeros(rows.height),
            claim=claims(need, candidates),
        )
        chosen.append(rows.filter(take(edges, pages)))
    return pl.concat(chosen)


def _as_wide(problem: Problem, steady: pl.DataFrame, fresh: pl.DataFrame) -> pl.DataFrame:
    """The steady links, with as few parts of the fresh ones as make them cover as many targets."""
    if steady["target"].n_unique() >= fresh["target"].n_unique():
        return steady
    both = pl.concat([steady, fresh]).unique(["source", "target"])
    both.write_parquet(path := problem.scratch / "both.parquet", compression="lz4")
    graph, _, kept = load(
        replace(problem, edges=path, edge_count=both.height, rivals=None, rival_count=0)
    )
    ours, theirs = among(graph, steady), among(graph, fresh)
    swaps = swaps_between(graph, ours, theirs)
    wider = np.flatnonzero(swaps.coverage > 0)
    wider = wider[np.argsort(-swaps.change(kept.astype(np.float64))[wider], kind="stable")]
    lacking = covered(graph, theirs).sum() - covered(graph, ours).sum()
    taken = np.zeros(len(swaps.coverage), np.bool_)
    taken[wider[: np.searchsorted(np.cumsum(swaps.coverage[wider]), lacking) + 1]] = True
    return link_frame(graph, swaps.apply(taken))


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
    """Yesterday's link, then the least loss and demand for each slot, then the lowest page."""
    if edges.kept[edge] != edges.kept[other]:
        return bool(edges.kept[edge])
    page, rival = edges.source[edge], edges.source[other]
    slots, rival_slots = pages.free_slots[page], pages.free_slots[rival]
    lead = pages.demand[rival] * slots - pages.demand[page] * rival_slots
    saved = LOSS_IN_CLAIMS * WHOLE_CLAIM * (edges.loss[other] - edges.loss[edge])
    lead += int(saved * slots * rival_slots)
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
