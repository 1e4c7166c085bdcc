"""Reads the edges in batches, sorted out of core, within the problem's memory.

Polars' own spilling obeys a budget only if it is set before the import, once for the process. So
this is a distribution sort: the rows are dealt into files by ranges of the key, and Polars sorts
one file at a time.
"""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from recsub.choose import BASE_BYTES
from recsub.choose.problem import Problem

# Peak memory of a sort, for each row: the input, the keys, the output and the allocator's slack.
SORT_BYTES_PER_ROW = 200
MAX_SORT_ROWS = 2_000_000
SAMPLES_PER_RANGE = 200


def rows_in_memory(problem: Problem) -> int:
    # Each head page has a few counters, and its links in two copies while they are written.
    pages = len(problem.free_slots) * (48 + 16 * problem.links_per_page)
    fitting = (problem.memory_bytes - BASE_BYTES - pages) // SORT_BYTES_PER_ROW
    return max(problem.batch_rows, min(fitting, MAX_SORT_ROWS))


def chunks(problem: Problem, columns: list[str]) -> Iterator[pl.DataFrame]:
    """The edges in the file's order, as many at a time as fit in memory."""
    rows = rows_in_memory(problem)
    edges = pl.scan_parquet(problem.edges, glob=False).select(columns)
    for first in range(0, problem.edge_count, rows):
        yield edges.slice(first, rows).collect()


def sorted_batches(problem: Problem, key: pl.Expr, columns: list[str]) -> Iterator[pl.DataFrame]:
    """Batches in the order of an integer `key`. Rows with equal keys come in any order."""
    for run in _ranges(problem, key, columns):
        yield from run.sort(key).iter_slices(problem.batch_rows)


def whole_groups(batches: Iterator[pl.DataFrame], name: str) -> Iterator[pl.DataFrame]:
    """The same rows, cut only where the column `name` changes."""
    held = None
    for batch in batches:
        rows = batch if held is None else pl.concat([held, batch])
        last_group = int((rows[name] == rows[name][-1]).sum())
        held = rows.tail(last_group)
        if last_group < rows.height:
            yield rows.head(-last_group)
    if held is not None:
        yield held


def _ranges(problem: Problem, key: pl.Expr, columns: list[str]) -> Iterator[pl.DataFrame]:
    """The edges, in frames that fit in memory and hold ascending ranges of the key."""
    if problem.edge_count <= rows_in_memory(problem):
        yield from chunks(problem, columns)
        return
    cuts = _cuts(problem, key)
    with TemporaryDirectory(dir=problem.scratch) as folder:
        files: dict[int, list[Path]] = {}
        for number, chunk in enumerate(chunks(problem, columns)):
            ranges = cuts.search_sorted(chunk.select(key).to_series())
            parts = chunk.with_columns(range=ranges).partition_by(
                "range", as_dict=True, include_key=False
            )
            for (index,), part in parts.items():
                files.setdefault(index, []).append(Path(folder) / f"{index}-{number}.arrow")
                part.write_ipc(files[index][-1])
        for index in sorted(files):
            yield pl.concat(pl.read_ipc(path.read_bytes()) for path in files[index])


def _cuts(problem: Problem, key: pl.Expr) -> pl.Series:
    """Keys that cut the edges into ranges of about equal size, from a sample."""
    step = max(1, rows_in_memory(problem) // SAMPLES_PER_RANGE)
    sample = pl.concat(
        chunk.sample(-(-chunk.height // step), seed=0).select(key).to_series()
        for chunk in chunks(problem, key.meta.root_names())
    )
    every = rows_in_memory(problem) // step
    return sample.sort().gather_every(every, offset=every - 1)
