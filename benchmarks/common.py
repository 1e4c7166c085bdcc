"""What several benchmarks need: the public merchants, and a process for one call."""

import os
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

MERCHANTS = Path(
    os.environ.get("RECSUB_MERCHANTS") or Path(__file__).resolve().parents[2] / "shared/merchants"
)


def apart(function, *arguments, **keywords):
    """Call it in a process of its own.

    Exports are written so, as the peak memory of a timed child starts from its parent's.
    """
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        return pool.submit(function, *arguments, **keywords).result()
