"""Pages whose texts in the catalog are nearest.

As the main source it gives every page a list. As an extra one, it finds head pages for the tail
pages that lack candidates, and only close matches count.
"""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from recsub.job import Job
from recsub.propose import lists, nearest, tfidf, words

# How many more head pages a tail page is offered to than it needs, as some have no slot to spare.
_SPARE_SOURCES = 8
# Terms that can be counted as shared words: "of" and "6" are none. Few words are at hand, so
# endings are cut, and "candle" matches "candles".
_WORDS = words.Terms(shortest=3, stem=6, phrases=False)
_TITLE_WORDS = replace(_WORDS, texts=("title",))


def find(job: Job, *, main: bool) -> None:
    path = job.scratch / "texts.parquet"
    job.run("propose/texts", path=path)
    if not main:
        job.run("propose/listed_by")
    advice = (
        "no two products for sale share a word that most others lack. Set catalog_columns to name "
        "the title and the description, or give orders or a similarity export."
    )
    found = _every_page(job, path) if main else _for_the_tail(job, path)
    lists.save(job, "text", found, main=main, advice=advice)
    path.unlink()


def _every_page(job: Job, path: Path) -> Iterator[pl.DataFrame]:
    sources, targets = lists.wanted(job, main=True)
    vectors, most = tfidf.vectors(job, path, words.Terms(), len(targets)), lists.list_length(job)
    # Or a product with a name of its own would be in nobody's list.
    shared_part = tfidf.lengths(vectors)
    for source, target in nearest.shortlists(job, vectors, sources, targets, most):
        cosine, _ = nearest.compare(vectors, source, target)
        yield lists.best(source, target, cosine / shared_part[target], most)


def _for_the_tail(job: Job, path: Path) -> Iterator[pl.DataFrame]:
    pages = job.run("propose/lacking").fetchnumpy()
    lacking, head = np.flatnonzero(pages["lacks"]).astype(np.int32), np.asarray(pages["head"], bool)
    if not len(lacking):
        return
    related = job.run("propose/related", best=10, pages=5000).fetchnumpy()
    whole, titles = (tfidf.vectors(job, path, each, len(head)) for each in (_WORDS, _TITLE_WORDS))
    for vectors in (whole, titles):
        tfidf.learn(vectors, np.asarray(related["source"]), np.asarray(related["target"]))
    most = job.settings.min_inbound + _SPARE_SOURCES
    for tail, near in nearest.shortlists(job, whole, lacking, head, most):
        score = np.zeros(len(tail), np.float32)
        # Long descriptions are seldom close, even of like products, so close titles will do too.
        for vectors in (whole, titles):
            cosine, shared = nearest.compare(vectors, tail, near)
            # One shared word is no match, however rare it is.
            score = np.maximum(score, np.where(shared > 1, cosine, 0))
        found = lists.best(tail, near, score, most)
        close = found.filter(pl.col("score") >= job.settings.min_text_similarity)
        yield close.select(source="target", target="source", score="score")
