"""Where the links came from, with examples of the added ones for a person to judge."""

from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.explain.phrases import ORIGINS
from recsub.release.summary import Summary
from recsub.report.examples import Page

_EXAMPLES = 8


@dataclass(frozen=True)
class Origin:
    name: str
    meaning: str
    links: int
    covered: int
    # Sources and targets. Only an origin of added links has any.
    examples: list[tuple[Page, Page]]


def read(db: DuckDBPyConnection, run: Summary) -> list[Origin]:
    """Nothing where every link is from the similarity export."""
    if run.links_by_origin.keys() <= {"export"}:
        return []
    added = [row["origin"] for row in sql.rows(db, "report/added_origins")]
    links = sql.rows(db, "report/added_links", origins=added, most=_EXAMPLES)
    items = [link[end] for link in links for end in ("source", "target")]
    pages = sql.rows(db, "report/pages", ids=[], items=items) if items else []
    by_item = {page["item"]: page for page in pages}
    return [
        Origin(
            name,
            ORIGINS[name],
            count,
            run.covered_by_origin[name],
            [(by_item[k["source"]], by_item[k["target"]]) for k in links if k["origin"] == name],
        )
        for name, count in run.links_by_origin.items()
    ]
