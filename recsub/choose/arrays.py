"""Makes a problem from arrays, for experiments, benchmarks and tests."""

from pathlib import Path

import numpy as np
import polars as pl
from numpy.typing import ArrayLike

from recsub.choose.problem import Problem
from recsub.memory import default_limit


def from_arrays(
    source: ArrayLike,
    target: ArrayLike,
    score: ArrayLike = 1.0,
    *,
    links_per_page: int,
    min_inbound: int,
    scratch: Path,
    head_pages: int | None = None,
    seed: int = 0,
) -> Problem:
    """A problem with no pins and no history, with its edges written into `scratch`.

    Pages are numbered from 0 on each side, and a repeated pair keeps its best score. Use
    `dataclasses.replace` to set the problem's other fields.
    """
    sources, targets = np.asarray(source, np.int32), np.asarray(target, np.int32)
    scores = np.full(len(sources), score, np.float64)
    edges = (
        pl.DataFrame({"source": sources, "target": targets, "score": scores})
        .group_by("source", "target", maintain_order=True)
        .max()
        .with_columns(
            kept=pl.lit(False),
            candidates=pl.len().over("target").cast(pl.Int32),
            need=pl.lit(min_inbound, pl.Int32),
            need_visits=0.0,
        )
    )
    scratch.mkdir(parents=True, exist_ok=True)
    edges.write_parquet(scratch / "edges.parquet", compression="lz4")
    pages = int(sources.max(initial=-1)) + 1 if head_pages is None else head_pages
    return Problem(
        edges=scratch / "edges.parquet",
        edge_count=edges.height,
        free_slots=np.full(pages, links_per_page, np.int32),
        visits=np.ones(pages),
        links_per_page=links_per_page,
        min_inbound=min_inbound,
        seed=seed,
        memory_bytes=default_limit(),
        scratch=scratch,
    )
