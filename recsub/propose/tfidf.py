"""Each page's text as a sparse vector of length 1: TF-IDF, with the logarithm of a term's count."""

from pathlib import Path

import numpy as np
import polars as pl
from scipy import sparse

from recsub import database, sql
from recsub.job import Job
from recsub.kernel import Ints, Singles
from recsub.propose import lists, words

# A page keeps its heaviest terms, which bounds the memory and the time that it takes.
MOST_TERMS = 100
_BATCH_PAGES = 8192
# The vectors are held twice: by page and by term.
_BYTES_PER_TERM = 20
# A term on most pages is the shop's small print, once there are enough pages to tell.
_FEWEST_FOR_COMMON = 20
# A term is taken to be as telling as any other, until so many pairs show otherwise.
_PRIOR_PAIRS = 20


def vectors(job: Job, path: Path, wanted: words.Terms, pages: int) -> sparse.csr_array:
    """From a Parquet file of the pages' texts, in order. A row has its heaviest terms first."""
    files = []
    for number, batch in enumerate(lists.batches(job, "Reading the texts", path, _BATCH_PAGES)):
        files.append(job.scratch / f"terms-{number}.parquet")
        words.terms(batch, wanted).write_parquet(files[-1], compression="lz4")
    shared = sql.table(job.db, "propose/vocabulary", files=list(map(database.literal, files)))
    vocabulary = pl.DataFrame(shared).with_row_index("column")
    columns, weights, starts = [], [], np.zeros(pages + 1, np.int32)
    for file in lists.with_progress(job, "Weighing the words", files):
        terms = _weighed(pl.read_parquet(file, glob=False), vocabulary, pages)
        file.unlink()
        columns.append(terms["column"].to_numpy().astype(np.int32))
        weights.append(terms["weight"].to_numpy().copy())
        starts[1:] += np.bincount(terms["id"].to_numpy(), minlength=pages)
        lists.require_memory(job, int(starts.sum()) * _BYTES_PER_TERM, "Comparing the texts")
    arrays = np.concatenate(weights), np.concatenate(columns), starts.cumsum(dtype=np.int32)
    return sparse.csr_array(arrays, (pages, max(vocabulary.height, 1)))


def lengths(vectors: sparse.csr_array) -> Singles:
    """Each row's. It is below 1 where a page has words that no other has."""
    squares = sparse.csr_array((vectors.data**2, vectors.indices, vectors.indptr), vectors.shape)
    return np.asarray(np.sqrt(squares @ np.ones(vectors.shape[1], np.float32)))


def learn(vectors: sparse.csr_array, source: Ints, target: Ints) -> None:
    """Give more weight to the terms that these related pages tend to share, and less to the rest.

    Rarity alone cannot tell a word for a kind of product from one such as "set" or "large".
    """
    ours, theirs = vectors[source], vectors[target]
    offered = np.bincount(ours.indices, minlength=vectors.shape[1])
    shared = np.bincount(ours.multiply(theirs).indices, minlength=vectors.shape[1])
    if not shared.any():
        return
    usual = shared.sum() / offered.sum()
    telling = (shared / usual + _PRIOR_PAIRS) / (offered + _PRIOR_PAIRS)
    alone = np.maximum(1 - lengths(vectors) ** 2, 0)
    vectors.data *= np.sqrt(telling, dtype=np.float32)[vectors.indices]
    vectors.data /= np.sqrt(lengths(vectors) ** 2 + alone).repeat(np.diff(vectors.indptr))


def _weighed(terms: pl.DataFrame, vocabulary: pl.DataFrame, pages: int) -> pl.DataFrame:
    count, having, weight = pl.col("count"), pl.col("pages").fill_null(1), pl.col("weight")
    frequency = pl.when(count > 1).then(1 + count.log()).otherwise(count)
    shared = pl.col("column").is_not_null()
    return (
        terms.join(vocabulary, on="term", how="left")
        .filter(having <= max(pages / 2, _FEWEST_FOR_COMMON), shared | ~pl.col("phrase"))
        .select("id", "column", weight=frequency * (1 + ((pages + 1) / (having + 1)).log()))
        .sort("id", "weight", "column", descending=[False, True, False])
        # A word that no other page has can match nothing, but it does set its page apart.
        .filter(shared.cum_sum().over("id") <= MOST_TERMS)
        .with_columns((weight / weight.pow(2).sum().over("id").sqrt()).cast(pl.Float32))
        .filter(shared)
    )
