"""Algorithm 1 of the paper: each head page links to c of its tail candidates, at random."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from recsub.choose.demand import cheap_prices, count_demand
from recsub.choose.draw import draw
from recsub.choose.problem import Choice, Problem
from recsub.choose.result import write_choice
from recsub.choose.stream import sorted_batches
from recsub.kernel import Flags, Ints, Longs, column, kernel


def choose(problem: Problem) -> Choice:
    prices = cheap_prices(problem, count_demand(problem))
    return write_choice(problem, "sampling", _links(problem), prices)


def _links(problem: Problem) -> Iterator[pl.DataFrame]:
    """Each page's edges with the lowest draws. Only one page's sample outlives its batch."""
    free_slots = np.array(problem.free_slots, np.int32)
    held = None
    for batch in sorted_batches(problem, pl.col("source"), ["source", "target", "kept"]):
        rows = batch if held is None else pl.concat([held, batch])
        source = column(rows, "source")
        draws = draw(problem.seed, source, column(rows, "target"))
        # Yesterday's links draw below all others.
        draws = np.where(column(rows, "kept"), draws - 2**62, draws)
        chosen = np.ones(rows.height, np.bool_)
        _keep_lowest(source, draws, free_slots, chosen, np.empty(rows.height, np.int32))
        sample = rows.filter(chosen)
        yield sample.filter(pl.col("source") != source[-1])
        held = sample.filter(pl.col("source") == source[-1])
    if held is not None:
        yield held


@kernel
def _keep_lowest(source: Ints, draws: Longs, free_slots: Ints, chosen: Flags, best: Ints) -> None:
    """Unmarks all but each source's lowest draws. `best[:size]` holds those so far, in order."""
    size = 0
    for edge in range(len(source)):
        if edge and source[edge] != source[edge - 1]:
            size = 0
        place = size
        while place and draws[best[place - 1]] > draws[edge]:
            best[place] = best[place - 1]
            place -= 1
        best[place] = edge
        if size < free_slots[source[edge]]:
            size += 1
        else:
            chosen[best[size]] = False
