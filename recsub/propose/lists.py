"""What the sources that build their candidates share: pages in, and each page's best out."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import polars as pl
from numpy.typing import NDArray

from recsub import database, memory
from recsub.errors import InputError, ResourceError
from recsub.job import Job
from recsub.kernel import Flags, Ints

Block = TypeVar("Block")
# Sums in another order differ far below this, so they cannot break a tie another way.
_DECIMALS = 6


def wanted(job: Job, *, main: bool) -> tuple[Ints, Flags]:
    """The pages that need a list, and whether each page may be in one."""
    pages = job.run("propose/wanted", main=main).fetchnumpy()
    return np.flatnonzero(pages["source"]).astype(np.int32), np.asarray(pages["target"], np.bool_)


def list_length(job: Job) -> int:
    return max(job.settings.candidates_per_page, job.settings.links_per_page)


def best(
    source: NDArray[Any], target: NDArray[Any], score: NDArray[Any], most: int
) -> pl.DataFrame:
    """Each source's `most` best targets with a score above 0, other than itself."""
    pairs = pl.DataFrame({"source": source, "target": target, "score": score})
    return (
        pairs.cast({"source": pl.Int32, "target": pl.Int32, "score": pl.Float64})
        .with_columns(pl.col("score").round(_DECIMALS).clip(upper_bound=1))
        .filter(pl.col("source") != pl.col("target"), pl.col("score") > 0)
        .sort("source", "score", "target", descending=[False, True, False])
        .filter(pl.int_range(pl.len()).over("source") < most)
    )


def save(job: Job, origin: str, lists: Iterable[pl.DataFrame], *, main: bool, advice: str) -> None:
    """Into `numbered_pairs` if they are the `main` ones, and otherwise into `suggested`."""
    files, found = [], 0
    # While the lists are made, arrays may have the memory that an algorithm has.
    job.limit_database(job.budget.idle_database)
    for number, pairs in enumerate(lists):
        files.append(job.scratch / f"{origin}-{number}.parquet")
        pairs.write_parquet(files[-1], compression="lz4")
        found += pairs.height
    job.limit_database(job.budget.database)
    if found:
        query = "propose/add_main" if main else "propose/add_suggested"
        job.run(query, files=list(map(database.literal, files)), origin=origin)
    for file in files:
        file.unlink()
    if main and not found:
        raise InputError(
            f"{job.summary.inputs[job.inputs.main].name} gives no candidates: {advice}"
        )


def require_memory(job: Job, size: int, purpose: str) -> None:
    """For arrays of this size, beside the libraries and one block of work."""
    size += 200 * memory.MIB
    if size > job.budget.algorithm:
        enough = -(-job.budget.limit * size // job.budget.algorithm // 2**30)
        raise ResourceError(f"{purpose} needs more memory. Raise memory_limit to {enough}GB.")


def with_progress(job: Job, doing: str, blocks: Sequence[Block]) -> Iterator[Block]:
    """The blocks of some work, saying at every tenth of them how far it has come."""
    for done, block in enumerate(blocks):
        if done % -(-len(blocks) // 10) == 0:
            job.on_step(f"{doing}: {done / len(blocks):.0%}" if done else doing)
        yield block


def in_blocks(pages: Ints, size: int) -> list[Ints]:
    return [pages[start : start + size] for start in range(0, len(pages), size)]


def batches(job: Job, doing: str, path: Path, rows: int) -> Iterator[pl.DataFrame]:
    """A Parquet file, so many rows at a time."""
    whole = pl.scan_parquet(path, glob=False, hive_partitioning=False)
    for start in with_progress(job, doing, range(0, whole.select(pl.len()).collect().item(), rows)):
        yield whole.slice(start, rows).collect()
