"""What an algorithm is given, and what it hands back."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, kw_only=True)
class Problem:
    """The head-to-tail edges that are still open, after rules, guards and pins.

    `edges` is a Parquet file with one row per distinct edge, in any order:

    - `source` (int32): the head page, numbered from 0. It indexes `free_slots` and `visits`.
    - `target` (int32): the tail page. The numbers have gaps.
    - `weight` (float64): the score, plus the bonus for a link of the previous release.
    - `kept` (bool): whether the previous release had this link.
    - `candidates` (int32): how many edges the target has in this file.
    - `need` (int32): the fewest further links that can cover the target. It is 0 where pins cover
      it already, and above `candidates` where nothing can.
    - `need_visits` (float64): the visits that the sources of those links must add up to, or 0.
    """

    edges: Path
    edge_count: int
    free_slots: NDArray[np.int32]
    visits: NDArray[np.float64]
    links_per_page: int
    min_inbound: int
    # Whether any edge has `need_visits`.
    weighted: bool = False
    # The share of a kept link's score that its `weight` adds.
    stability: float = 0.1
    seed: int = 0
    epsilon: float = 0.01
    # What choosing may add to the process, imports included, and a folder for its files.
    memory_bytes: int
    scratch: Path
    batch_rows: int = 250_000


@dataclass(frozen=True)
class Choice:
    # A Parquet file of `source` and `target`: the discovery links. Spare slots are filled later.
    links: Path
    # A Parquet file of `source` and `price`, one row per head page: the certificate.
    prices: Path
    # The algorithm that ran, and why if it is not the one that was asked for.
    algorithm: str
    fallback: str | None = None
    # What the fill step must add to the weight of each kept link, in units of score.
    bonus: float = 0.0
