"""The nearest of many sparse vectors, in a time that grows with their number and not its square.

To compare all pages that share a term is what takes the square. So a page looks up only its
heaviest terms, within a budget, and the best that this finds are then scored exactly.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from sparse_dot_topn import sp_matmul_topn

from recsub.job import Job
from recsub.kernel import Flags, Ints, Singles, kernel
from recsub.propose import lists

# How many entries of the index the pages may look at: in all, and at the least for each.
_LOOKS, _LOOKS_EACH = 200_000_000, 2_000
# How many times longer than the list the shortlist is.
_SHORTLIST = 2
_BLOCK_PAIRS = 500_000


def shortlists(
    job: Job, vectors: sparse.csr_array, sources: Ints, targets: Flags, most: int
) -> Iterator[tuple[Ints, Ints]]:
    """Blocks of pairs, by source, among which each source's `most` nearest targets should be."""
    looks = max(_LOOKS // len(targets), _LOOKS_EACH)
    index = _index(vectors, targets, looks // 2)
    lengths, length = np.diff(index.indptr), min(most * _SHORTLIST + 1, len(targets))
    blocks = lists.in_blocks(sources, _BLOCK_PAIRS // length)
    for block in lists.with_progress(job, "Comparing the texts", blocks):
        queries = vectors[block]
        _keep_affordable(queries.indptr, queries.indices, queries.data, lengths, looks)
        queries.eliminate_zeros()
        found = sp_matmul_topn(sparse.csr_matrix(queries), index, length, n_threads=job.threads)
        yield block.repeat(np.diff(found.indptr)), found.indices


def compare(vectors: sparse.csr_array, source: Ints, target: Ints) -> tuple[Singles, Ints]:
    """Each pair's cosine, and how many terms it shares."""
    cosine, shared = np.zeros(len(source), np.float32), np.zeros(len(source), np.int32)
    dense = np.zeros(vectors.shape[1], np.float32)
    _compare(vectors.indptr, vectors.indices, vectors.data, source, target, dense, cosine, shared)
    return cosine, shared


def _index(vectors: sparse.csr_array, targets: Flags, longest: int) -> sparse.csr_matrix:
    """For each term, the `longest` targets in which it is heaviest."""
    index = sparse.csr_matrix(vectors.T.tocsr())
    index.data *= targets[index.indices]
    for term in np.flatnonzero(np.diff(index.indptr) > longest):
        weights = index.data[index.indptr[term] : index.indptr[term + 1]]
        weights[np.argsort(-weights, kind="stable")[longest:]] = 0
    index.eliminate_zeros()
    return index


@kernel
def _keep_affordable(first: Ints, terms: Ints, weights: Singles, lengths: Ints, looks: int) -> None:
    """Zeroes each row's terms whose `lengths` no longer fit, after those before them."""
    for row in range(len(first) - 1):
        left = looks
        for entry in range(first[row], first[row + 1]):
            if lengths[terms[entry]] <= left:
                left -= lengths[terms[entry]]
            else:
                weights[entry] = 0


@kernel
def _compare(
    first: Ints,
    terms: Ints,
    weights: Singles,
    source: Ints,
    target: Ints,
    dense: Singles,
    cosine: Singles,
    shared: Ints,
) -> None:
    """`dense` holds the vector of the current pair's source, and is zero between sources."""
    for pair in range(len(source)):
        page = source[pair]
        if pair == 0 or source[pair - 1] != page:
            for entry in range(first[page], first[page + 1]):
                dense[terms[entry]] = weights[entry]
        total, count = 0.0, 0
        for entry in range(first[target[pair]], first[target[pair] + 1]):
            product = dense[terms[entry]] * weights[entry]
            total += product
            count += product > 0
        cosine[pair], shared[pair] = total, count
        if pair + 1 == len(source) or source[pair + 1] != page:
            for entry in range(first[page], first[page + 1]):
                dense[terms[entry]] = 0
