"""The products that the report names: sample head pages, and tail pages that were missed."""

from dataclasses import dataclass
from typing import Any, TypeAlias

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.release.summary import Summary

Page: TypeAlias = dict[str, Any]

# Taken at even steps down the head, so that nobody has picked the ones that look good.
_SAMPLES = 4
_LINKS = 12
_MISSED = 8


@dataclass(frozen=True)
class Link:
    target: Page
    score: float | None
    # Whether the other side of the comparison lacks it.
    new: bool = False
    pinned: bool = False


@dataclass(frozen=True)
class Sample:
    page: Page
    place: int
    top_c: list[Link]
    ours: list[Link]


@dataclass(frozen=True)
class Examples:
    samples: list[Sample]
    missed: list[Page]
    links_shown: int


def read(db: DuckDBPyConnection, run: Summary) -> Examples:
    places = [1 + step * (run.head_pages or 0) // _SAMPLES for step in range(_SAMPLES)]
    heads = sql.rows(db, "report/sample_pages", places=places)
    most = min(run.settings["links_per_page"], _LINKS)
    ours = sql.rows(db, "report/sample_links", sources=[h["item"] for h in heads], most=most)
    top_c = sql.rows(db, "report/sample_top_c", sources=[h["id"] for h in heads], most=most)
    missed = [row["id"] for row in sql.rows(db, "report/missed", most=_MISSED)]

    # Titles and URLs are the costly columns, so they are read once, for all of these.
    ids = [*missed, *(head["id"] for head in heads), *(row["target"] for row in top_c)]
    pages = sql.rows(db, "report/pages", ids=ids, items=[row["target"] for row in ours])
    by_id = {page["id"]: page for page in pages}
    by_item = {page["item"]: page for page in pages}

    samples = []
    for head in heads:
        before = [Link(by_id[r["target"]], r["score"]) for r in top_c if r["source"] == head["id"]]
        usual = {link.target["item"] for link in before}
        after = [
            Link(by_item[r["target"]], r["score"], r["target"] not in usual, r["role"] == "pinned")
            for r in ours
            if r["source"] == head["item"]
        ]
        samples.append(Sample(by_id[head["id"]], head["place"], before, after))
    return Examples(samples, [by_id[page] for page in missed], most)
