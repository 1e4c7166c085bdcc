"""Pages whose vectors are nearest, by cosine.

A page with several vectors has their mean. The search is exact in a shop of modest size, and beyond
that walks a graph of neighbours (HNSW: Malkov and Yashunin, 2018), as faiss builds it.
"""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import polars as pl

from recsub.errors import ConfigError
from recsub.job import Job
from recsub.kernel import Flags, Ints, Longs, Singles
from recsub.propose import lists

# The exact search takes time with the square of the pages: for this many, about a minute.
MOST_EXACT = 50_000
_BLOCK_NUMBERS = 4_000_000
# The graph's links for each page, and how widely it is searched.
_LINKS, _BREADTH = 16, 100
# Multiples of one step add up to the same in any order.
_STEPS = 2**16

# For each of some vectors, the places of so many nearest among the targets, or -1.
Search = Callable[[Singles, int], Longs]


def find(job: Job, *, main: bool) -> None:
    path = job.scratch / "vectors.parquet"
    job.run("propose/vectors", path=path)
    found = _neighbours(job, path, *lists.wanted(job, main=main))
    advice = "no two items for sale have vectors with a cosine above 0."
    lists.save(job, "embeddings", found, main=main, advice=advice)
    path.unlink()


def _neighbours(job: Job, path: Path, sources: Ints, targets: Flags) -> Iterator[pl.DataFrame]:
    vectors = _by_page(job, path, len(targets))
    known = np.asarray(vectors.any(axis=1))
    sources, among = sources[known[sources]], np.flatnonzero(targets & known).astype(np.int32)
    if not len(among):
        return
    # One is the page itself, and the rest leave ties at the end of a list to the exact scores.
    most = min(lists.list_length(job) + 10, len(among))
    exact = len(among) <= MOST_EXACT
    search = _exact(vectors[among]) if exact else _by_graph(job, vectors, among)
    rows = _BLOCK_NUMBERS // max(most * vectors.shape[1], len(among) * exact) + 1
    waiting: list[pl.DataFrame] = []
    for block in lists.with_progress(job, "Comparing the vectors", lists.in_blocks(sources, rows)):
        places = search(vectors[block], most)
        nearest = among[places]
        score = np.einsum("ik,ijk->ij", vectors[block], vectors[nearest], dtype=np.float64)
        score[places < 0] = 0
        waiting.append(
            lists.best(block.repeat(most), nearest.ravel(), score.ravel(), lists.list_length(job))
        )
        if len(waiting) == 100 or block[-1] == sources[-1]:
            yield pl.concat(waiting)
            waiting = []


def _by_page(job: Job, path: Path, pages: int) -> Singles:
    """Each page's vector of length 1, or zeros."""
    vectors = np.zeros((pages, 0), np.float32)
    for batch in lists.batches(job, "Gathering the vectors", path, 4096):
        rows = batch["vector"].explode().to_numpy().reshape(batch.height, -1)
        if not vectors.size:
            # The search has a copy, which for a moment it may hold three times.
            size = pages * (4 * rows[0].nbytes + 16 * _LINKS)
            lists.require_memory(job, size, "Comparing the vectors")
            vectors = np.zeros((pages, rows.shape[1]), np.float32)
        np.add.at(vectors, batch["id"].to_numpy(), np.rint(rows * _STEPS))
    lengths = np.sqrt(np.einsum("ij,ij->i", vectors, vectors))
    vectors /= np.maximum(lengths, 1)[:, None]
    return vectors


def _exact(targets: Singles) -> Search:
    def search(vectors: Singles, most: int) -> Longs:
        # In whole numbers that a double holds, a product is the same on any number of threads.
        products = np.rint(vectors.astype(np.float64) * _STEPS) @ whole.T
        return np.argpartition(products, -most)[:, -most:].astype(np.int64)

    whole = np.rint(targets * _STEPS).astype(np.float64)
    return search


def _by_graph(job: Job, vectors: Singles, among: Ints) -> Search:
    try:
        import faiss
    except ImportError:
        raise ConfigError(
            f"Embeddings of more than {MOST_EXACT:,} pages need faiss: "
            "pip install 'recsub[embeddings]'."
        ) from None
    faiss.omp_set_num_threads(job.threads)
    index = faiss.IndexHNSWFlat(vectors.shape[1], _LINKS, faiss.METRIC_INNER_PRODUCT)
    index.hnsw.efConstruction = _BREADTH
    index.hnsw.efSearch = max(_BREADTH, 2 * lists.list_length(job))
    # Ids often follow the kind of product, and a graph that is built one kind at a time is poorer.
    order = np.random.default_rng(0).permutation(len(among)).astype(np.int32)
    for block in lists.with_progress(job, "Indexing the vectors", lists.in_blocks(order, 20_000)):
        index.add(vectors[among[block]])

    def search(vectors: Singles, most: int) -> Longs:
        places = index.search(vectors, most)[1]
        return np.where(places < 0, -1, order[places]).astype(np.int64)

    return search
