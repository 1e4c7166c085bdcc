"""Items that were bought or viewed together are similar.

The score is the cosine of two pages' orders, in which an order counts for less the more it holds.
"""

from collections.abc import Iterator

import numpy as np
import polars as pl
from scipy import sparse

from recsub.job import Job
from recsub.kernel import Flags, Ints
from recsub.propose import lists

# A larger order is a reseller's or a crawler's. It counts as visits, but makes no pairs.
MOST_ITEMS = 500
# Every page is taken to be in so many further orders, so that two rare ones that met by chance do
# not come before a pair that has met often.
_PRIOR_ORDERS = 5
_BLOCK_PAIRS = 2_000_000
_BYTES_PER_LINE = 80


def find(job: Job, *, main: bool) -> None:
    lists.require_memory(
        job, len(job.db.table("baskets")) * _BYTES_PER_LINE, "Comparing the orders"
    )
    sources, targets = lists.wanted(job, main=main)
    lines = job.run("propose/baskets").fetchnumpy()
    sizes = np.unique(lines["order_key"], return_counts=True)[1]
    pages = np.asarray(lines["id"], np.int32)
    del lines
    advice = (
        f"no two items for sale share {job.settings.min_shared_orders} orders. Export more orders, "
        "lower min_shared_orders, or check orders_columns."
    )
    found = _neighbours(job, pages, sizes.astype(np.int32), sources, targets)
    lists.save(job, "orders", found, main=main, advice=advice)


def _neighbours(
    job: Job, pages: Ints, sizes: Ints, sources: Ints, targets: Flags
) -> Iterator[pl.DataFrame]:
    """`pages` has the pages of one order after another, and `sizes` says how many each has."""
    small = sizes <= MOST_ITEMS
    pages, sizes = pages[np.repeat(small, sizes)], sizes[small]
    if not len(sizes):
        return
    weights = 1 / np.sqrt(sizes)
    by_line = np.repeat(weights, sizes)
    norms = np.sqrt(np.bincount(pages, by_line, len(targets)) + _PRIOR_ORDERS * by_line.mean())
    layout, shape = (pages, np.append(0, np.cumsum(sizes))), (len(sizes), len(targets))
    orders_of = sparse.csr_array((np.ones(len(pages), np.int8), *layout), shape).T.tocsr()
    # One product then gives the shared orders as its real part, and their weight as the other.
    pages_of = sparse.csr_array((1 + 1j * by_line, *layout), shape)
    work = np.minimum(np.bincount(pages, np.repeat(sizes, sizes), len(targets)), len(targets))
    cuts = np.flatnonzero(np.diff(np.cumsum(work[sources]) // _BLOCK_PAIRS)) + 1
    for block in lists.with_progress(job, "Comparing the orders", np.split(sources, cuts)):
        shared = (orders_of[block] @ pages_of).tocoo()
        kept = (shared.data.real >= job.settings.min_shared_orders) & targets[shared.col]
        source, target = block[shared.row[kept]], shared.col[kept]
        score = shared.data.imag[kept] / (norms[source] * norms[target])
        yield lists.best(source, target, score, lists.list_length(job))
