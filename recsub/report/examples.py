"""The products that the report names: sample head pages, missed tail pages, and added links."""

from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.explain.displaced import displaced_by
from recsub.explain.phrases import Row
from recsub.release.summary import Summary

# Taken at even steps down the head, so that nobody has picked the ones that look good.
# The worst hit page joins them.
_SAMPLES = 3
_LINKS = 12
_MISSED = 8
_ADDED = 8


@dataclass(frozen=True)
class Link:
    target: Row
    score: float | None
    # Whether the other side of the comparison lacks it.
    new: bool = False
    pinned: bool = False
    origin: str | None = None
    # The page that has this link's slot.
    displaced_by: Row | None = None


@dataclass(frozen=True)
class Sample:
    page: Row
    place: int
    top_c: list[Link]
    ours: list[Link]
    worst_hit: bool


@dataclass(frozen=True)
class Examples:
    samples: list[Sample]
    missed: list[Row]
    links_shown: int


def read(db: DuckDBPyConnection, run: Summary) -> Examples:
    places = [1 + step * (run.head_pages or 0) // _SAMPLES for step in range(_SAMPLES)]
    worst = [row["id"] for row in sql.rows(db, "report/worst_hit", **run.settings)]
    heads = sql.rows(db, "report/sample_pages", places=places, ids=worst)
    most = run.settings["links_per_page"]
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
        best = {by_id[r["target"]]["item"]: r["score"] for r in top_c if r["source"] == head["id"]}
        shown = {row["target"]: row for row in ours if row["source"] == head["item"]}
        taker = {old: by_item[new] for old, new in displaced_by([*best], [*shown]).items()}
        before = [Link(by_item[item], best[item], displaced_by=taker.get(item)) for item in best]
        after = [
            Link(
                by_item[item],
                row["score"],
                item not in best,
                row["role"] == "pinned",
                row["origin"],
            )
            for item, row in shown.items()
        ]
        lists = before[:_LINKS], after[:_LINKS]
        samples.append(Sample(by_id[head["id"]], head["place"], *lists, head["id"] in worst))
    return Examples(samples, [by_id[page] for page in missed], min(most, _LINKS))


def by_origin(db: DuckDBPyConnection, run: Summary) -> dict[str, list[tuple[Row, Row]]]:
    """Each origin, with the sources and targets of a few added links for a person to judge.

    Nothing where every link is from the similarity export.
    """
    if run.links_by_origin.keys() <= {"export"}:
        return {}
    added = [row["origin"] for row in sql.rows(db, "report/added_origins")]
    links = sql.rows(db, "report/added_links", origins=added, most=_ADDED)
    items = [link[end] for link in links for end in ("source", "target")]
    pages = sql.rows(db, "report/pages", ids=[], items=items) if items else []
    by_item = {page["item"]: page for page in pages}
    return {
        name: [(by_item[k["source"]], by_item[k["target"]]) for k in links if k["origin"] == name]
        for name in run.links_by_origin
    }
