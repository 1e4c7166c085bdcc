"""Writes what an algorithm chose."""

from collections.abc import Iterable

import numpy as np
import polars as pl

from recsub.choose.problem import Choice, Problem
from recsub.kernel import Floats

LINK = pl.Schema({"source": pl.Int32, "target": pl.Int32})


def write_choice(
    problem: Problem,
    algorithm: str,
    links: Iterable[pl.DataFrame],
    prices: Floats,
    *,
    fill: Iterable[pl.DataFrame] = (),
    score_price: float = 0.0,
) -> Choice:
    """Stores the links, which are at most c for each head page, and the prices."""
    choice = Choice(
        links=problem.scratch / "chosen.parquet",
        fill=problem.scratch / "fill.parquet",
        prices=problem.scratch / "prices.parquet",
        score_price=score_price,
        algorithm=algorithm,
    )
    for path, frames in ((choice.links, links), (choice.fill, fill)):
        parts = [LINK.to_frame(), *(part.select(LINK.names()) for part in frames)]
        pl.concat(parts).write_parquet(path, compression="lz4")
    sources = np.arange(len(prices), dtype=np.int32)
    pl.DataFrame({"source": sources, "price": prices}).write_parquet(
        choice.prices, compression="lz4"
    )
    return choice
