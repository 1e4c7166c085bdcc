"""What an algorithm is given, and what it hands back."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, kw_only=True)
class Problem:
    """The edges that are still open, after rules, guards and pins.

    `edges` is a Parquet file with one row per distinct head-to-tail edge, in any order:

    - `source` (int32): the head page, numbered from 0. It indexes `free_slots` and `visits`.
    - `target` (int32): the tail page. The numbers have gaps.
    - `score` (float64).
    - `kept` (bool): whether the previous release had this link, and it should stay if it can.
    - `candidates` (int32): how many edges the target has in this file.
    - `need` (int32): the fewest further links that can cover the target. It is 0 where pins cover
      it already, and above `candidates` where nothing can.
    - `need_visits` (float64): the visits that the sources of those links must add up to, or 0.

    `rivals` has the first four columns, for the head-to-head edges that compete for the same slots.
    """

    edges: Path
    edge_count: int
    rivals: Path | None = None
    rival_count: int = 0
    free_slots: NDArray[np.int32]
    visits: NDArray[np.float64]
    # The lowest score among each page's best links. Without it greedy ignores the scores.
    cutoff: NDArray[np.float64] | None = None
    links_per_page: int
    min_inbound: int
    # Whether any edge has `need_visits`.
    weighted: bool = False
    # What the chosen links must score in all, if there is a limit on the loss.
    least_score: float | None = None
    # The share by which a kept link's score counts more. It is 0 where no link is kept.
    stability: float = 0.0
    seed: int = 0
    epsilon: float = 0.01
    # What choosing may add to the process, imports included, and a folder for its files.
    memory_bytes: int
    scratch: Path
    batch_rows: int = 250_000

    def weights(self, score: NDArray[np.float64], kept: NDArray[np.bool_]) -> NDArray[np.float64]:
        """What links are worth when choosing. A kept link wins a tie, also at a score of 0."""
        size = abs(score)
        least = 1e-9 * (size[size > 0].min() if size.any() else 1)
        return np.where(kept, score + self.stability * np.maximum(size, least), score)


@dataclass(frozen=True)
class Choice:
    # Parquet files of `source` and `target`: the links that are there for coverage, and those that
    # the algorithm put in spare slots. Slots that are still free are filled later.
    links: Path
    fill: Path
    # The certificate: a Parquet file of `source` and `price`, and the price of a unit of score.
    prices: Path
    score_price: float
    # The algorithm that ran, and why if it is not the one that was asked for.
    algorithm: str
    fallback: str | None = None
